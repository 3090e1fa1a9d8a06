// What other callers can do to a small call, and how soon their work stops.

#include <chrono>
#include <cmath>
#include <future>
#include <list>
#include <random>
#include <vector>

#include "absl/strings/str_format.h"
#include "server/bench/scenarios.h"
#include "server/testing/raw_call.h"

namespace primeap::server {
namespace {

// So many calls at once, none of which ends soon.
struct HeavyLoad {
  const char* name;
  int calls;
  const char* method;
  std::string request;
};

std::string Repeated(const std::string& text, int times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

std::vector<HeavyLoad> HeavyLoads() {
  const v1::Triple triple = Subject()
                                .connection.Generate(Text(Sized(300, 1024, 1)))
                                ->results(0)
                                .triple();
  const std::string valid =
      absl::StrCat("triples { p: '", triple.p(), "' q: '", triple.q(),
                   "' omega: '", triple.omega(), "' } ");
  const auto endless = [](const char* parameters) {
    return absl::StrCat("parameters { ", parameters, " } count: ", kEndless);
  };
  const char* stream = "GenerateStream";
  return {
      {"2,048-bit streams", 256, stream, Sized(256, 2048, kEndless)},
      {"16,384-bit streams", 24, stream, Sized(256, 16384, kEndless)},
      {"proofs of 1,024 bits", 24, "Verify",
       Repeated(valid, 100) + "primality: PRIMALITY_PROVEN"},
      {"tests of a supplied prime", 24, "Verify",
       Repeated("triples { p: '2^9689-1' q: '2^16000+1' omega: '2^15000' } ",
                100)},
      {"tests of a fixed p", 24, stream,
       endless("p: '2^11213-1' q_bits: 16384")},
      {"proven streams", 24, stream,
       endless("p_bits: 300 q_bits: 1024 primality: PRIMALITY_PROVEN")},
      {"AKS streams", 24, stream,
       endless("p_bits: 10 q_bits: 30 primality: PRIMALITY_AKS")},
      {"streams of the longest lifts", 24, stream,
       endless("p_bits: 256 q_bits: 1024 lift_power: 1024")},
      {"streams of certificates", 8, stream,
       endless("p_bits: 139 q_bits: 828 certificate: true")},
      {"streams of least roots", 24, stream,
       endless("order: '2^24' q_bits: 1024 root: ROOT_LEAST")},
      {"lists of 16,384-bit primes", 24, "ListPrimes", "q_bits: 16384"},
      {"searches for safe primes", 24, stream,
       endless("safe: true q_bits: 4096")},
      {"lists of safe primes", 24, "ListPrimes", "safe: true q_bits: 4096"},
      {"totals", 24, "ListPrimes", "q_max: '4e9' total: true"},
      {"sets of moduli", 4, "GenerateModuli",
       "parameters { order: '1' q_bits: 2048 } product_bits: 1000000"},
      {"searches for a generator", 24, "FindRoot",
       "q: '2^4423-1' order: '2' root: ROOT_GENERATOR"},
      {"density experiments", 4, "MeasureDensity", "min_bits: 24 max_bits: 24"},
  };
}

// The seconds until a call for `count` triples of the default size is served,
// or infinity if that takes over five.
double SecondsShutOut(const Subject& server, uint64_t count) {
  const auto start = std::chrono::steady_clock::now();
  for (std::chrono::duration<double> time{}; time.count() < 5;) {
    const bool is_served =
        server.connection.Generate(Text(Sized(139, 828, count))).status.ok();
    time = std::chrono::steady_clock::now() - start;
    if (is_served) return time.count();
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return INFINITY;
}

}  // namespace

void Fairness() {
  for (const auto& [name, count, method, request] : HeavyLoads()) {
    const Subject server;
    const Connection heavy = ConnectAsAClient(server.address());
    std::list<RawCall> calls;
    while (std::ssize(calls) < count) {
      calls.emplace_back(heavy, method, Text(request));
    }
    // Calls start on a clock, as a stall must not thin out its own samples.
    const auto longest = [&](int p_bits, int q_bits, double rate) {
      const LoadReport report =
          Drive(server.connection, {.request = SizedRequest(p_bits, q_bits, 1),
                                    .seconds = 1,
                                    .calls_per_second = rate});
      if (report.failed > 0) throw std::runtime_error(report.last_error);
      return 1e3 * report.answered.Quantile(1);
    };
    const double before = server.CpuSeconds();
    const double word_size = longest(31, 62, 300);
    const double default_size = longest(139, 828, 50);
    const bool was_busy = server.CpuSeconds() - before > 1;
    Timings stop;
    stop.Time([&] {
      for (RawCall& call : calls) call.Cancel();
      server.AwaitQuiet();
    });
    absl::PrintF(
        "beside %3d %-29s at most %5.1f ms at word size, %5.1f ms at 828 bits; "
        "quiet %3.0f ms after cancelling%s\n",
        count, name, word_size, default_size, 1e3 * stop.Quantile(1),
        was_busy ? "" : " (the load ended early)");
  }
}

void Burst() {
  for (const auto& [p_bits, q_bits] : {std::pair{64, 128}, {256, 2048}}) {
    const Subject server;
    const auto probe = [&](int small_p_bits, int small_q_bits) {
      return std::async(
          std::launch::async, Drive, std::cref(server.connection),
          Load{.request = SizedRequest(small_p_bits, small_q_bits, 1),
               .seconds = 2,
               .calls_per_second = 100});
    };
    std::pair<int, std::future<LoadReport>> probes[] = {
        {62, probe(31, 62)}, {128, probe(64, 128)}, {828, probe(139, 828)}};
    const Connection heavy = ConnectAsAClient(server.address());
    std::list<RawCall> calls;
    while (calls.size() < 256) {
      calls.emplace_back(heavy, "GenerateStream",
                         Text(Sized(p_bits, q_bits, kEndless)));
    }
    absl::PrintF("while 256 streams of %d bits start:\n", q_bits);
    for (auto& [bits, result] : probes) {
      const LoadReport report = result.get();
      absl::PrintF("  one triple of %3d bits: %s; %d refused, %d failed\n",
                   bits, report.answered.Summary(), report.refused.size(),
                   report.failed);
    }
  }
}

void Cancellation() {
  std::mt19937 random(1);
  for (const char* kernel : {"auto", "portable"}) {
    const Subject server({"--kernel", kernel});
    Timings freed;
    for (int i = 0; i < 12; ++i) {
      Stream stream(server.connection, Text(Sized(256, 4096, kEndless)));
      std::this_thread::sleep_for(
          std::chrono::milliseconds(50 + random() % 200));
      freed.Time([&] {
        stream.context.TryCancel();
        stream.ReadToEnd();
        server.AwaitQuiet();
      });
    }
    absl::PrintF("4096 bits, %s kernel, from cancel to a quiet server: %s\n",
                 kernel, freed.Summary());
  }
}

void Lockout() {
  for (const auto& [name, request] :
       {std::pair<const char*, std::string>{"calls with no request", ""},
        {"unread word-size streams", Sized(31, 62, kEndless)},
        {"unread 828-bit streams", Sized(139, 828, kEndless)}}) {
    const Subject server;
    const Connection heavy(server.address());
    std::list<RawCall> calls;
    while (calls.size() < 600) {
      RawCall& call = calls.emplace_back(heavy, "GenerateStream");
      if (request.empty()) continue;
      call.Send(grpc::Slice(Encode("GenerateStream", Text(request))));
    }
    // The server has then taken them all in, and none has stalled for long.
    std::this_thread::sleep_for(std::chrono::milliseconds(800));
    const double small = SecondsShutOut(server, 1);
    const double large = SecondsShutOut(server, 20);
    absl::PrintF(
        "600 %s: a small call is served in %.2f s, a large one in %.2f s; peak "
        "%.0f MiB\n",
        name, small, large, server.PeakMiB());
  }
}

}  // namespace primeap::server
