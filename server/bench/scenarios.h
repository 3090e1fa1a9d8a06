// The scenarios of primeap-server-bench, and what they share. Each prints its
// figures, and throws if a server does not behave.

#ifndef PRIMEAP_SERVER_BENCH_SCENARIOS_H_
#define PRIMEAP_SERVER_BENCH_SCENARIOS_H_

#include <chrono>
#include <cstdint>
#include <ctime>
#include <stdexcept>
#include <string>
#include <thread>

#include "absl/strings/str_cat.h"
#include "server/bench/load.h"
#include "server/testing/server_process.h"

namespace primeap::server {

// speed.cc
void Latency();
void Scaling();
void Overload();
void Flood();

// fairness.cc
void Fairness();
void Burst();
void Cancellation();
void Lockout();

// memory.cc
void Streaming();
void Memory();
void Uploads();

inline std::string Sized(int p_bits, int q_bits, uint64_t count) {
  return absl::StrCat("parameters { p_bits: ", p_bits, " q_bits: ", q_bits,
                      " } seed: 'bench' count: ", count);
}

inline v1::GenerateRequest SizedRequest(int p_bits, int q_bits,
                                        uint64_t count) {
  return Text(Sized(p_bits, q_bits, count)).As<v1::GenerateRequest>();
}

inline constexpr uint64_t kEndless = uint64_t{1} << 50;

// A server to be measured, and a client's connection to it.
struct Subject : ServerProcess {
  using ServerProcess::ServerProcess;

  double PeakMiB() const { return ProcessStatus("VmHWM") / 1024; }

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
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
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

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_BENCH_SCENARIOS_H_
