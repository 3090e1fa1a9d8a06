// primeap-server-bench [SCENARIO...] starts real servers on loopback, with
// their default flags, and measures them. All scenarios take under two minutes.

#include <algorithm>
#include <ctime>
#include <exception>
#include <iostream>
#include <list>
#include <random>
#include <string_view>
#include <thread>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "server/bench/load.h"
#include "server/testing/server_process.h"

namespace primeap::server {
namespace {

using std::chrono::milliseconds;

std::string Sized(int p_bits, int q_bits, uint64_t count) {
  return absl::StrCat("parameters { p_bits: ", p_bits, " q_bits: ", q_bits,
                      " } seed: 'bench' count: ", count);
}

v1::GenerateRequest SizedRequest(int p_bits, int q_bits, uint64_t count) {
  return Text(Sized(p_bits, q_bits, count)).As<v1::GenerateRequest>();
}

constexpr uint64_t kEndless = uint64_t{1} << 50;

struct Subject : ServerProcess {
  using ServerProcess::ServerProcess;

  double PeakMiB() const {
    const std::string status =
        ReadWholeFile(absl::StrCat("/proc/", pid(), "/status"));
    return std::stod(status.substr(status.find("VmHWM:") + 6)) / 1024;
  }

  double CpuSeconds() const {
    clockid_t clock = 0;
    timespec time = {};
    clock_getcpuclockid(pid(), &clock);
    clock_gettime(clock, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
  }

  // Returns after the first 10 ms in which the server hardly ran.
  void AwaitQuiet() const {
    for (int i = 0; i < 2000; ++i) {
      const double before = CpuSeconds();
      std::this_thread::sleep_for(milliseconds(10));
      if (CpuSeconds() - before < 0.001) return;
    }
    throw std::runtime_error("the server did not fall quiet");
  }

  // The seconds that it takes to read a whole stream.
  double TimeStream(const std::string& request) const {
    Timings time;
    time.Time([&] {
      Stream stream(connection, Text(request));
      while (stream.reader->Read(&stream.received)) continue;
      const grpc::Status status = stream.reader->Finish();
      if (!status.ok()) throw std::runtime_error(status.error_message());
    });
    return time.Quantile(1);
  }

  Connection connection = ConnectAsAClient(address());
};

void Latency() {
  const Subject server;
  absl::PrintF("idle server:           %.1f MiB\n", server.PeakMiB());
  std::cout << MeasureLatency(server.connection, SizedRequest(31, 62, 1), 2, 5)
                   .Summary();
  const LoadReport report =
      Drive(server.connection,
            {.request = SizedRequest(31, 62, 1), .seconds = 2, .callers = 16});
  absl::PrintF("16 callers:            %.0f calls a second, %s\n",
               report.answered_per_second(), report.answered.Summary());
}

void Scaling() {
  const Subject one({"--threads", "1"});
  const Subject two({"--threads", "2"});
  for (const auto& [p_bits, q_bits, count] :
       {std::tuple{139, 828, 2000}, {256, 4096, 6}}) {
    const double alone = one.TimeStream(Sized(p_bits, q_bits, count));
    const double together = two.TimeStream(Sized(p_bits, q_bits, count));
    absl::PrintF(
        "%d triples of %d bits: %.1f a second on one thread, %.2fx on two\n",
        count, q_bits, count / alone, alone / together);
  }
}

void Memory() {
  for (const uint64_t count : {1'000'000, 10'000'000}) {
    const Subject server;
    const double seconds = server.TimeStream(Sized(31, 62, count));
    absl::PrintF(
        "%d word-size triples: peak %.1f MiB, %.2f s, %.2f us of server CPU "
        "each\n",
        count, server.PeakMiB(), seconds, 1e6 * server.CpuSeconds() / count);
  }
  constexpr int kReaders = 200;
  const Subject server;
  const Connection connection(server.address());
  std::list<Stream> stalled;
  for (int i = 0; i < kReaders; ++i) {
    stalled.emplace_back(connection, Text(Sized(31, 62, kEndless)));
  }
  server.AwaitQuiet();
  absl::PrintF("%d stalled readers: peak %.1f MiB, and the CPU falls quiet\n",
               kReaders, server.PeakMiB());
}

void Fairness() {
  for (const int batches : {2, 64}) {
    const Subject server;
    const Connection heavy(server.address());
    std::list<Stream> streams;
    for (int i = 0; i < batches; ++i) {
      streams.emplace_back(heavy, Text(Sized(256, 2048, kEndless)));
    }
    const LatencyReport report =
        MeasureLatency(server.connection, SizedRequest(31, 62, 1), 3, 0);
    absl::PrintF(
        "beside %d 2048-bit batches:\n  word size: %s\n  health:    %s\n",
        batches, report.generate.Summary(), report.health.Summary());
  }
}

void Cancellation() {
  std::mt19937 random(1);
  for (const char* kernel : {"auto", "portable"}) {
    const Subject server({"--kernel", kernel});
    Timings freed;
    for (int i = 0; i < 12; ++i) {
      Stream stream(server.connection, Text(Sized(256, 4096, kEndless)));
      std::this_thread::sleep_for(milliseconds(50 + random() % 200));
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

void Overload() {
  for (const auto& [p_bits, q_bits, count] :
       {std::tuple{139, 828, 32}, {31, 62, 10000}}) {
    const Subject server;
    Load load = {.request = SizedRequest(p_bits, q_bits, count), .seconds = 2};
    double peak = 0;
    for (const int callers : {2, 8}) {
      load.callers = callers;
      peak =
          std::max(peak, Drive(server.connection, load).answered_per_second());
    }
    // Long enough that the queue's filling and emptying count for little.
    load.seconds = 20;
    load.calls_per_second = 10 * peak;
    const LoadReport report = Drive(server.connection, load);
    absl::PrintF(
        "%d triples of %d bits a call: peak %.0f calls a second; at ten times "
        "that, %.0f%% of it, %d failed, peak %.0f MiB\n  answered: %s\n  "
        "refused:  %s\n",
        count, q_bits, peak, 100 * report.answered_per_second() / peak,
        report.failed, server.PeakMiB(), report.answered.Summary(),
        report.refused.Summary());
  }
}

int RunScenarios(const std::vector<std::string_view>& wanted) {
  const std::vector<std::pair<std::string_view, void (*)()>> scenarios = {
      {"latency", Latency},   {"scaling", Scaling},     {"memory", Memory},
      {"fairness", Fairness}, {"cancel", Cancellation}, {"overload", Overload}};
  size_t ran = 0;
  for (const auto& [name, run] : scenarios) {
    if (!wanted.empty() &&
        std::count(wanted.begin(), wanted.end(), name) == 0) {
      continue;
    }
    std::cout << "== " << name << std::endl;
    run();
    ++ran;
  }
  if (ran >= wanted.size()) return 0;
  std::cerr << "The scenarios are:";
  for (const auto& scenario : scenarios) std::cerr << ' ' << scenario.first;
  std::cerr << '\n';
  return 2;
}

}  // namespace
}  // namespace primeap::server

int main(int argc, char** argv) {
  try {
    return primeap::server::RunScenarios({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << "primeap-server-bench: " << error.what() << '\n';
    return 1;
  }
}
