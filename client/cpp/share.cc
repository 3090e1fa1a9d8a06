#include "client/cpp/share.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/time/clock.h"

namespace primeap::client {
namespace {

// A share lags once its call is this many times slower than another would be.
// Less would repeat work over mere noise, as would a wait below the least.
constexpr double kLagFactor = 2;
constexpr double kLeastLagSeconds = 0.1;

// The weight that a route's past keeps whenever a call ends.
constexpr double kPaceMemory = 0.75;

double SecondsSince(absl::Time start) {
  return std::max(absl::ToDoubleSeconds(absl::Now() - start), 0.0);
}

}  // namespace

std::optional<double> Route::pace() const {
  if (results == 0) return std::nullopt;
  return seconds / results;
}

Share::~Share() {
  for (Call& call : calls_) call.retrier->Cancel();
  for (Call& call : calls_) call.thread.join();
}

void Share::Fetch(Route& route) {
  ++route.calls;
  calls_.push_back({&route, next_, absl::Now(), job_.make_retrier()});
  Call& call = calls_.back();
  call.thread = std::thread(&Share::Run, this, std::ref(call));
}

std::optional<Share::Piece> Share::Pop() {
  if (pieces_.empty()) return std::nullopt;
  Piece piece = std::move(pieces_.front());
  pieces_.pop_front();
  return piece;
}

bool Share::is_over() const {
  return next_ == end_ ||
         std::all_of(calls_.begin(), calls_.end(),
                     [](const Call& call) { return call.ended; });
}

absl::Status Share::status() const {
  return next_ == end_ ? absl::OkStatus() : error_;
}

bool Share::IsOn(const Route& route) const {
  return std::any_of(calls_.begin(), calls_.end(), [&](const Call& call) {
    return call.route == &route && !call.ended;
  });
}

bool Share::LagsBehind(double pace) const {
  const Call& latest = calls_.back();
  // The share itself may be slow, so each further call gets twice the time.
  const double seconds = std::ldexp(SecondsSince(latest.start),
                                    1 - static_cast<int>(calls_.size()));
  const auto size = static_cast<double>(end_ - first_);
  const auto progress = static_cast<double>(next_ - latest.first);
  return !is_over() && seconds > std::max({kLeastLagSeconds, pace * size,
                                           kLagFactor * pace * (progress + 1)});
}

void Share::Run(Call& call) {
  v1::GenerateStreamRequest request = job_.request;
  request.set_first_index(call.first);
  request.set_count(end_ - call.first);
  ResultStream stream(std::move(request), job_.header);
  const auto keep = [&](const Received& received) {
    if (received.size() != 0) Keep(call, received);
    return absl::OkStatus();
  };
  absl::Status status;
  const bool is_direct = call.route->channel != job_.channel;
  if (is_direct) {
    status = stream.RunOnce(*call.retrier, call.route->channel, keep);
  }
  if (!is_direct || !status.ok()) {
    status = stream.Run(*call.retrier, job_.channel, keep);
  }

  const std::lock_guard lock(job_.mutex);
  call.ended = true;
  error_.Update(status);
  Route& route = *call.route;
  --route.calls;
  route.seconds = kPaceMemory * route.seconds + SecondsSince(call.start);
  route.results = kPaceMemory * route.results +
                  static_cast<double>(std::max<uint64_t>(call.results, 1));
  job_.changed.notify_one();
}

void Share::Keep(Call& call, const Received& received) {
  v1::GenerateStreamResponse copy = received.message;
  const std::lock_guard lock(job_.mutex);
  const uint64_t first = call.first + call.results;
  call.results += received.size();
  if (first + received.size() <= next_) return;
  pieces_.push_back({std::move(copy), next_ - first});
  next_ = first + received.size();
  for (Call& other : calls_) {
    if (next_ == end_ && &other != &call) other.retrier->Cancel();
  }
  job_.changed.notify_one();
}

}  // namespace primeap::client
