#include "client/cpp/retrier.h"

#include <algorithm>
#include <array>
#include <map>
#include <random>
#include <string_view>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "absl/time/clock.h"
#include "client/cpp/messages.h"
#include "primeap/refusal.h"
#include "primeap/v1/primeap.pb.h"

namespace primeap::client {
namespace {

// A call gets this many tries, however long they take. Otherwise, if two
// replicas died in turn under one long search, the time between the two
// failures would count as an outage, and end the call.
constexpr int kLeastTries = 4;

// A replica that is too old says so at once, and is not overloaded. So the next
// try, which may reach a newer one, need not back off.
constexpr absl::Duration kPauseAfterOldReplica = absl::Milliseconds(100);

// gRPC's own refusal of an oversized message has this code too.
bool IsBusy(const grpc::Status& status) {
  return status.error_code() == grpc::RESOURCE_EXHAUSTED &&
         !absl::StrContains(status.error_message(), "larger than max");
}

// The ways in which a replica's death shows, directly or through a proxy.
bool IsBroken(const grpc::Status& status) {
  return status.error_code() == grpc::UNAVAILABLE ||
         status.error_code() == grpc::CANCELLED ||
         (status.error_code() == grpc::INTERNAL &&
          absl::StrContains(status.error_message(), "RST_STREAM")) ||
         (status.error_code() == grpc::UNKNOWN &&
          absl::StrContains(status.error_message(), "Stream removed"));
}

// Doubles up to 1.6 s. The jitter keeps many workers from returning together.
absl::Duration Pause(int failures) {
  std::random_device random;
  return absl::Milliseconds(25) * (1 << std::min(failures, 6)) *
         std::uniform_real_distribution<double>(0.5, 1)(random);
}

// Drops the layers that gRPC wraps around the cause of a failure to connect.
std::string RootCause(std::string message) {
  for (const std::string_view layer :
       {"last error: ", "UNKNOWN: ", "UNAVAILABLE: ", "remote host: "}) {
    const size_t at = message.rfind(layer);
    if (at != std::string::npos) message.erase(0, at + layer.size());
  }
  return message;
}

absl::Status TimedOut(absl::Duration timeout, const std::string& more = "") {
  return ToStatus(
      {"", absl::StrCat("`timeout` of ", absl::FormatDuration(timeout),
                        " ran out", more)},
      absl::StatusCode::kDeadlineExceeded);
}

// The Refusal in the details of `status`, if it has one.
std::optional<Refusal> RefusalOf(const grpc::Status& status) {
  v1::StatusDetails details;
  if (!details.ParseFromString(status.error_details())) return std::nullopt;
  for (const google::protobuf::Any& detail : details.details()) {
    v1::Refusal refusal;
    if (detail.UnpackTo(&refusal)) return ToRefusal(refusal);
  }
  return std::nullopt;
}

// "`safe` needs a server of version 0.3.0 or later", if `status` may be due to
// nothing but the age of the server. Else empty. A refusal by version 0.1.0 has
// no details, and 0.2.0 can name a later field only by its number.
std::string UnmetNeed(const google::protobuf::Message& request,
                      const grpc::Status& status) {
  const bool is_refusal = status.error_code() == grpc::INVALID_ARGUMENT;
  int minor = 0;  // Of the version that fails in this way.
  if (status.error_code() == grpc::UNIMPLEMENTED ||
      (is_refusal && !RefusalOf(status))) {
    minor = 1;
  } else if (is_refusal && absl::StrContains(status.error_message(),
                                             "is unknown to this server")) {
    minor = 2;
  }
  // The newest feature decides which version will do.
  for (int lacking = 2; minor != 0 && lacking >= minor; --lacking) {
    const std::string feature = NewFeatureOf(request, lacking);
    if (feature.empty()) continue;
    return absl::StrCat(feature, " needs a server of version 0.", lacking + 1,
                        ".0 or later");
  }
  return "";
}

}  // namespace

std::string NewFeatureOf(const google::protobuf::Message& request, int minor) {
  // The number of the last field that versions 0.1.0 and 0.2.0 read in each
  // message, or 0 if they lack its RPC. The first may safely ignore `packed`.
  static const auto& last_fields =
      *new std::map<const google::protobuf::Descriptor*, std::array<int, 2>>{
          {v1::GenerateStreamRequest::descriptor(), {5, 5}},
          {v1::ComputePlanRequest::descriptor(), {1, 1}},
          {v1::VerifyRequest::descriptor(), {3, 5}},
          {v1::ListPrimesRequest::descriptor(), {0, 14}},
          {v1::FindRootRequest::descriptor(), {0, 5}},
          {v1::GenerateModuliRequest::descriptor(), {0, 5}},
          {v1::Parameters::descriptor(), {18, 21}},
          {v1::Triple::descriptor(), {8, 10}}};
  const auto known = last_fields.find(request.GetDescriptor());
  const int last = known == last_fields.end() ? 0 : known->second[minor - 1];
  if (last == 0) {
    return absl::StrCat(
        absl::StripSuffix(request.GetDescriptor()->name(), "Request"));
  }
  const google::protobuf::Reflection& read = *request.GetReflection();
  std::vector<const google::protobuf::FieldDescriptor*> fields;
  read.ListFields(request, &fields);
  for (const auto* field : fields) {
    if (field->number() > last) return absl::StrCat("`", field->name(), "`");
    if (field->message_type() == nullptr) continue;
    const int count = field->is_repeated() ? read.FieldSize(request, field) : 1;
    for (int i = 0; i < count; ++i) {
      std::string feature = NewFeatureOf(
          field->is_repeated() ? read.GetRepeatedMessage(request, field, i)
                               : read.GetMessage(request, field),
          minor);
      if (!feature.empty()) return feature;
    }
  }
  return "";
}

Retrier::Retrier(const std::string& name, const Options& options,
                 std::optional<std::chrono::steady_clock::time_point> start,
                 const google::protobuf::Message* request)
    : name_(name),
      options_(options),
      start_(start.value_or(std::chrono::steady_clock::now())),
      request_(request) {}

absl::Status Retrier::Run(const Attempt& attempt) {
  absl::Status last_failure;
  do {
    const grpc::Status status = Try(attempt);
    // If time runs out during gRPC's own retries, gRPC reports only the
    // deadline. The failure before that says more.
    if (failures_ > 0 && status.error_code() == grpc::DEADLINE_EXCEEDED &&
        options_.timeout != absl::InfiniteDuration()) {
      break;
    }
    const std::optional<absl::Duration> pause = PauseAfter(status);
    if (!pause) return Explain(status);
    last_failure = Explain(status);
    if (!Wait(std::min(*pause, options_.timeout - Elapsed()))) {
      return absl::CancelledError();
    }
  } while (Elapsed() < options_.timeout);
  return TimedOut(options_.timeout,
                  absl::StrCat("; the last failure: ", last_failure.message()));
}

absl::Status Retrier::RunOnce(const Attempt& attempt) {
  return Explain(Try(attempt));
}

void Retrier::NoteProgress() {
  failures_ = 0;
  unreachable_since_.reset();
  busy_since_.reset();
  old_peers_.clear();
}

void Retrier::Cancel() {
  const std::lock_guard lock(mutex_);
  cancelled_ = true;
  if (context_ != nullptr) context_->TryCancel();
  wake_.notify_one();
}

bool Retrier::Wait(absl::Duration pause) {
  std::unique_lock lock(mutex_);
  return !wake_.wait_for(lock, absl::ToChronoNanoseconds(pause),
                         [this] { return cancelled_; });
}

bool Retrier::needs_strict_server() const {
  return request_ != nullptr && !NewFeatureOf(*request_).empty();
}

bool Retrier::IsTooOld(const grpc::Status& status) const {
  return request_ != nullptr && !UnmetNeed(*request_, status).empty();
}

absl::Duration Retrier::Elapsed() const {
  return absl::FromChrono(std::chrono::steady_clock::now() - start_);
}

std::optional<absl::Duration> Retrier::PauseAfter(const grpc::Status& status) {
  const bool busy = IsBusy(status);
  const bool old = IsTooOld(status);
  if (!busy && !old && !IsBroken(status)) return std::nullopt;
  // The replicas take turns, so one that is new enough may be next, as long as
  // no old one has answered twice.
  if (old && old_peers_.insert(peer_).second) return absl::ZeroDuration();
  if (busy) unreachable_since_.reset();
  std::optional<absl::Duration>& since =
      busy ? busy_since_ : unreachable_since_;
  const absl::Duration window =
      busy ? options_.retry_busy_for : options_.retry_unreachable_for;
  if (!since) since = Elapsed();
  ++failures_;
  if (window <= absl::ZeroDuration()) return std::nullopt;
  if (failures_ < kLeastTries) return Pause(failures_);
  const absl::Duration left = window - (Elapsed() - *since);
  if (left <= absl::ZeroDuration()) return std::nullopt;
  return std::min(old ? kPauseAfterOldReplica : Pause(failures_), left);
}

grpc::Status Retrier::Try(const Attempt& attempt) {
  grpc::ClientContext context;
  if (options_.timeout != absl::InfiniteDuration()) {
    context.set_deadline(
        absl::ToChronoTime(absl::Now() + (options_.timeout - Elapsed())));
  }
  std::unique_lock lock(mutex_);
  if (cancelled_) return grpc::Status::CANCELLED;
  context_ = &context;
  lock.unlock();
  grpc::Status status = attempt(&context);
  if (IsTooOld(status)) peer_ = context.peer();
  lock.lock();
  context_ = nullptr;
  return status;
}

absl::Status Retrier::Explain(const grpc::Status& status) const {
  const std::string& message = status.error_message();
  if (IsTooOld(status)) {
    return ToStatus({"", absl::StrCat(UnmetNeed(*request_, status), ", but ",
                                      name_, " is older")},
                    absl::StatusCode::kUnimplemented);
  }
  if (IsBusy(status)) {
    return absl::ResourceExhaustedError(
        absl::StrCat(name_, " is busy: ", message));
  }
  if (IsBroken(status)) {
    // This is all that a client sees when a handshake is turned down.
    const bool hung_up = absl::StrContains(message, "last error") &&
                         (absl::StrContains(message, "Socket closed") ||
                          absl::StrContains(message, "reset by peer") ||
                          absl::StrContains(message, "Broken pipe"));
    const char* hint = options_.tls
                           ? " (does it want another client certificate?)"
                           : " (does it want TLS?)";
    return absl::UnavailableError(absl::StrCat(
        "cannot reach ", name_, ": ", RootCause(message), hung_up ? hint : ""));
  }
  switch (status.error_code()) {
    case grpc::RESOURCE_EXHAUSTED:
      return absl::InvalidArgumentError(message);
    case grpc::DEADLINE_EXCEEDED:
      if (options_.timeout == absl::InfiniteDuration()) break;
      return TimedOut(options_.timeout);
    case grpc::UNIMPLEMENTED:
      return absl::UnimplementedError(absl::StrCat(
          name_,
          " lacks this call: is it a primeap server, and as new as "
          "this client?"));
    default:
      break;
  }
  const auto code = static_cast<absl::StatusCode>(status.error_code());
  const std::optional<Refusal> refusal = RefusalOf(status);
  return refusal ? ToStatus(*refusal, code) : absl::Status(code, message);
}

}  // namespace primeap::client
