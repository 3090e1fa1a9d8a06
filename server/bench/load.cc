#include "server/bench/load.h"

#include <grpcpp/generic/generic_stub.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <list>
#include <stdexcept>
#include <thread>

#include "absl/strings/str_format.h"

namespace primeap::server {
namespace {

using Seconds = std::chrono::duration<double>;
using std::chrono::steady_clock;

// However slowly the server answers, we hold no more calls than this.
constexpr size_t kMaxCallsInFlight = 20000;

constexpr double kGraceSeconds = 10;

double Now() { return Seconds(steady_clock::now().time_since_epoch()).count(); }

void NextIndexes(v1::GenerateRequest& request) {
  request.set_first_index(request.first_index() +
                          std::max<uint64_t>(request.count(), 1));
}

// One thread drives all calls, and parses no reply, so as to leave the cores to
// the server.
class Driver {
 public:
  Driver(const Connection& connection, const Load& load)
      : stub_(connection.channel), load_(load), request_(load.request) {}

  ~Driver() {
    for (Call& call : calls_) call.context.TryCancel();
    queue_.Shutdown();
    void* tag = nullptr;
    bool ok = false;
    while (queue_.Next(&tag, &ok)) continue;
  }

  LoadReport Run() {
    const bool paced = load_.calls_per_second > 0;
    const double start = Now();
    double due = start;
    const double end = start + load_.seconds;
    while (Now() < end) {
      if (paced && due <= Now()) {
        if (calls_.size() < kMaxCallsInFlight) Start(due);
        due += 1 / load_.calls_per_second;
      }
      while (!paced && std::ssize(calls_) < load_.callers) Start(Now());
      CollectOne(paced ? std::min(due, end) : end);
    }
    const double last = end + kGraceSeconds;
    while (!calls_.empty() && Now() < last) CollectOne(last);
    if (!calls_.empty()) report_.last_error = "no answer in time";
    report_.failed += calls_.size();
    report_.seconds = Now() - start;
    return report_;
  }

 private:
  struct Call {
    grpc::ClientContext context;
    grpc::ByteBuffer response;
    grpc::Status status;
    double due = 0;
    std::list<Call>::iterator place;
  };

  void Start(double due) {
    Call& call = calls_.emplace_front();
    call.due = due;
    call.place = calls_.begin();
    const auto reader =
        stub_.PrepareUnaryCall(&call.context, method_, request_, &queue_);
    reader->StartCall();
    reader->Finish(&call.response, &call.status, &call);
    NextIndexes(request_);
  }

  void CollectOne(double until) {
    void* tag = nullptr;
    bool ok = false;
    const auto wait = std::chrono::duration_cast<std::chrono::nanoseconds>(
        Seconds(until - Now()));
    if (queue_.AsyncNext(&tag, &ok, std::chrono::system_clock::now() + wait) !=
        grpc::CompletionQueue::GOT_EVENT) {
      return;
    }
    const Call& call = *static_cast<Call*>(tag);
    if (call.status.ok()) {
      report_.answered.Add(Now() - call.due);
    } else if (call.status.error_code() == grpc::RESOURCE_EXHAUSTED) {
      report_.refused.Add(Now() - call.due);
    } else {
      ++report_.failed;
      report_.last_error = call.status.error_message();
    }
    calls_.erase(call.place);
  }

  grpc::TemplatedGenericStub<v1::GenerateRequest, grpc::ByteBuffer> stub_;
  const std::string method_ = "/primeap.v1.TripleService/Generate";
  const Load& load_;
  v1::GenerateRequest request_;
  grpc::CompletionQueue queue_;
  std::list<Call> calls_;
  LoadReport report_;
};

}  // namespace

void Timings::Time(const std::function<void()>& call) {
  const double start = Now();
  call();
  Add(Now() - start);
}

double Timings::Quantile(double share) const {
  if (samples_.empty()) return NAN;
  std::vector<double> sorted = samples_;
  std::sort(sorted.begin(), sorted.end());
  return sorted[std::min<size_t>(share * sorted.size(), sorted.size() - 1)];
}

std::string Timings::Summary() const {
  if (samples_.empty()) return "none";
  return absl::StrFormat("p50 %.3f ms, p99 %.3f ms, max %.3f ms of %d",
                         1e3 * Quantile(0.5), 1e3 * Quantile(0.99),
                         1e3 * Quantile(1), size());
}

LoadReport Drive(const Connection& connection, const Load& load) {
  return Driver(connection, load).Run();
}

std::string LatencyReport::Summary() const {
  return absl::StrFormat(
      "Generate:              %s\n"
      "health check:          %s\n"
      "ratio of the medians:  %.2f\n"
      "after an idle second:  %s\n",
      generate.Summary(), health.Summary(),
      generate.Quantile(0.5) / health.Quantile(0.5), after_idle.Summary());
}

LatencyReport MeasureLatency(const Connection& connection,
                             v1::GenerateRequest request, double seconds,
                             int idle_calls) {
  const auto generate = [&] {
    BoundedContext context;
    v1::GenerateResponse response;
    const grpc::Status status =
        connection.service->Generate(&context, request, &response);
    if (!status.ok()) throw std::runtime_error(status.error_message());
    NextIndexes(request);
  };
  const auto check = [&] {
    if (connection.Check() != HealthResponse::SERVING) {
      throw std::runtime_error("the server is not serving");
    }
  };
  generate();  // Connects.
  LatencyReport report;
  // In runs, since either call would pay for waking the other's threads.
  constexpr int kRun = 20;
  for (const double end = Now() + seconds; Now() < end;) {
    for (int i = 0; i < kRun && Now() < end; ++i)
      report.generate.Time(generate);
    for (int i = 0; i < kRun; ++i) report.health.Time(check);
  }
  for (int i = 0; i < idle_calls; ++i) {
    // Staggered, to meet gRPC's one-second timers at different phases.
    std::this_thread::sleep_for(Seconds(1.01 + 0.02 * (i % 5)));
    report.after_idle.Time(generate);
  }
  return report;
}

}  // namespace primeap::server
