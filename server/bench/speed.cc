// How much a server gets done, alone and under too much load.

#include <algorithm>
#include <iostream>
#include <tuple>

#include "absl/strings/str_format.h"
#include "server/bench/scenarios.h"

namespace primeap::server {
namespace {

// The calls a second that a few callers get, with no queue to speak of.
double PeakRate(const Subject& server, const v1::GenerateRequest& request) {
  double peak = 0;
  for (const int callers : {4, 16}) {
    const Load load = {.request = request, .seconds = 1, .callers = callers};
    peak = std::max(peak, Drive(server.connection, load).answered_per_second());
  }
  return peak;
}

void PrintShareOfPeak(const Subject& server, const LoadReport& report,
                      double peak) {
  absl::PrintF(
      "%.0f%% of the peak, %d failed, %.0f MiB\n  answered: %s\n  refused:  "
      "%s\n",
      100 * report.answered_per_second() / peak, report.failed,
      server.PeakMiB(), report.answered.Summary(), report.refused.Summary());
}

}  // namespace

void Latency() {
  const Subject server;
  absl::PrintF("idle server:           %.1f MiB\n", server.PeakMiB());
  std::cout << MeasureLatency(server.connection, SizedRequest(31, 62, 1), 2, 5)
                   .Summary();
  Timings streams;
  for (int i = 0; i < 2000; ++i)
    streams.Add(server.TimeStream(Sized(31, 62, 1)));
  absl::PrintF("GenerateStream:        %s\n", streams.Summary());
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

void Overload() {
  for (const auto& [p_bits, q_bits, count] :
       {std::tuple{139, 828, 32}, {31, 62, 10000}}) {
    const Subject server;
    const v1::GenerateRequest request = SizedRequest(p_bits, q_bits, count);
    const double peak = PeakRate(server, request);
    absl::PrintF("%d triples of %d bits a call, at ten times %.0f a second: ",
                 count, q_bits, peak);
    // Long enough that the queue's filling and emptying count for little.
    const Load load = {
        .request = request, .seconds = 10, .calls_per_second = 10 * peak};
    PrintShareOfPeak(server, Drive(server.connection, load), peak);
  }
}

void Flood() {
  for (const auto& [p_bits, q_bits] : {std::pair{31, 62}, {139, 828}}) {
    const Subject server;
    const v1::GenerateRequest request = SizedRequest(p_bits, q_bits, 1);
    const double peak = PeakRate(server, request);
    absl::PrintF("one triple of %d bits a call: peak %.0f a second\n", q_bits,
                 peak);
    Load load = {.request = request, .seconds = 3, .callers = 2000};
    std::cout << "2000 callers with no back-off: ";
    PrintShareOfPeak(server, Drive(server.connection, load), peak);
    load.calls_per_second = 2 * peak;
    std::cout << "twice the peak rate, answered or not: ";
    PrintShareOfPeak(server, Drive(server.connection, load), peak);
  }
}

}  // namespace primeap::server
