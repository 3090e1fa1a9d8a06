// The most memory that callers can make a server take.

#include <atomic>
#include <list>
#include <vector>

#include "absl/strings/str_format.h"
#include "server/bench/scenarios.h"
#include "server/scheduler/system.h"
#include "server/testing/raw_call.h"

namespace primeap::server {
namespace {

void StalledReaders(int readers, const std::string& threads,
                    const std::string& request, const char* kind) {
  const Subject server({"--threads", threads});
  const double idle = server.PeakMiB();
  const Connection connection(server.address());
  std::list<Stream> stalled;
  for (int i = 0; i < readers; ++i) {
    stalled.emplace_back(connection, Text(request));
  }
  server.AwaitQuiet();
  absl::PrintF(
      "%d stalled readers of %s, %s workers: peak %.0f MiB, %.2f MiB each\n",
      readers, kind, threads, server.PeakMiB(),
      (server.PeakMiB() - idle) / readers);
}

// Three waves of 128 Verify requests at once, each of `bytes` of `triple`s,
// beside streams that should come to no harm.
void LargeRequests(size_t bytes, const std::string& triple, int connections) {
  const Subject server;
  std::string request;
  const std::string one = Encode("Verify", Text("triples { " + triple + " }"));
  while (request.size() + one.size() <= bytes) request += one;
  const grpc::Slice shared(request);
  std::list<Connection> callers;
  while (std::ssize(callers) < connections)
    callers.emplace_back(server.address());
  std::list<Stream> bystanders;
  for (const Connection& caller : callers) {
    if (bystanders.size() < 16)
      bystanders.emplace_back(caller, Text(Sized(31, 62, 20'000)));
  }
  std::atomic<int> invalid = 0;
  std::atomic<int> busy = 0;
  for (int wave = 0; wave < 3; ++wave) {
    std::vector<std::jthread> threads;
    while (threads.size() < 128) {
      for (const Connection& caller : callers) {
        threads.emplace_back([&] {
          RawCall call(caller, "Verify");
          call.Send(shared);
          const grpc::StatusCode code = call.Finish().error_code();
          invalid += code == grpc::INVALID_ARGUMENT;
          busy += code == grpc::RESOURCE_EXHAUSTED;
        });
      }
    }
  }
  const double peak = server.PeakMiB();
  int broken = 0;
  for (Stream& stream : bystanders) broken += !stream.ReadToEnd().ok();
  absl::PrintF(
      "3 x 128 requests of %d bytes on %d connections: peak %.0f MiB; %d "
      "invalid, %d busy; %d of %d streams broken\n",
      bytes, connections, peak, invalid.load(), busy.load(), broken,
      bystanders.size());
}

void HugeRequest(size_t mebibytes, grpc_compression_algorithm compression) {
  const Subject server;
  RawCall call(server.connection, "Verify", compression);
  call.Send(grpc::Slice(std::string(mebibytes << 20, '\0')));
  const grpc::Status status = call.Finish();
  absl::PrintF("one request of %d MiB, %s: peak %.0f MiB; %s\n", mebibytes,
               compression == GRPC_COMPRESS_NONE ? "plain" : "in gzip",
               server.PeakMiB(), status.error_message());
}

void IdleConnections(size_t count) {
  const Subject server;
  ClaimDescriptors(count + 100);
  std::list<Connection> callers;
  while (callers.size() < count)
    callers.emplace_back(server.address()).Generate(Text(Sized(31, 62, 1)));
  absl::PrintF("%d connections that have made a call: peak %.0f MiB\n", count,
               server.PeakMiB());
}

}  // namespace

void Streaming() {
  for (const uint64_t count : {1'000'000, 10'000'000}) {
    const Subject server;
    const double seconds = server.TimeStream(Sized(31, 62, count));
    absl::PrintF(
        "%d word-size triples: peak %.1f MiB, %.2f s, %.2f us of server CPU "
        "each\n",
        count, server.PeakMiB(), seconds, 1e6 * server.CpuSeconds() / count);
  }
}

void Memory() {
  const std::string word_size = Sized(31, 62, kEndless);
  StalledReaders(20, "64", word_size, "word-size triples");
  StalledReaders(512, "64", word_size, "word-size triples");
  StalledReaders(
      200, "64",
      "parameters { p: '3' q_bits: 62 lift_power: 1000 } count: 1000000",
      "long lifts");
  HugeRequest(600, GRPC_COMPRESS_GZIP);
  IdleConnections(4000);
}

void Uploads() {
  HugeRequest(600, GRPC_COMPRESS_NONE);
  const std::string usual = "p: '11' q: '23' omega: '2'";
  LargeRequests(5'000'000, usual, 1);
  LargeRequests(5'000'000, usual, 128);
  // Empty triples take the most memory for their bytes.
  LargeRequests(1'000'000, "", 128);
  LargeRequests(200'000, "", 128);
}

}  // namespace primeap::server
