// Decides whether a call that failed is made again, and when, and puts the
// failure into words. That includes a server that is too old for the request.

#ifndef PRIMEAP_CLIENT_CPP_RETRIER_H_
#define PRIMEAP_CLIENT_CPP_RETRIER_H_

#include <google/protobuf/message.h>
#include <grpcpp/client_context.h>
#include <grpcpp/support/status.h>

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <optional>
#include <set>
#include <string>

#include "absl/status/status.h"
#include "absl/time/time.h"
#include "primeap/client/options.h"

namespace primeap::client {

// What in `request` version 0.`minor`.0 lacks, such as "`order`" or
// "ListPrimes". Empty if that version would answer it rightly.
std::string NewFeatureOf(const google::protobuf::Message& request,
                         int minor = 1);

// What an attempt returns in place of an answer that is not `strict`. Version
// 0.1.0 ignores the fields that it does not know, and so may answer another
// question; only later versions set `strict`.
inline grpc::Status NotStrict() { return {grpc::UNIMPLEMENTED, ""}; }

// Serves one call.
class Retrier {
 public:
  using Attempt = std::function<grpc::Status(grpc::ClientContext*)>;

  // `name` stands for the service in errors. The timeout counts from `start`,
  // or else from now. Replicas that are too old for `request`, if it is given,
  // are passed over. The arguments must outlive this.
  Retrier(const std::string& name, const Options& options,
          std::optional<std::chrono::steady_clock::time_point> start,
          const google::protobuf::Message* request = nullptr);

  // Repeats `attempt` until it succeeds, fails for good or runs out of time.
  absl::Status Run(const Attempt& attempt);

  absl::Status RunOnce(const Attempt& attempt);

  // For `attempt` to say that results arrived: past failures no longer count.
  void NoteProgress();

  // Whether version 0.1.0 would misread the request. If so, `attempt` must
  // return NotStrict() for an answer that is not strict.
  bool needs_strict_server() const;

  // Ends the present attempt or pause, and all later ones. It alone may be
  // called from another thread.
  void Cancel();

 private:
  absl::Duration Elapsed() const;
  // How long to wait before the next try, or nothing if there is to be none.
  std::optional<absl::Duration> PauseAfter(const grpc::Status& status);
  grpc::Status Try(const Attempt& attempt);
  // False if the call was cancelled.
  bool Wait(absl::Duration pause);
  bool IsTooOld(const grpc::Status& status) const;
  absl::Status Explain(const grpc::Status& status) const;

  const std::string& name_;
  const Options& options_;
  const std::chrono::steady_clock::time_point start_;
  const google::protobuf::Message* const request_;
  std::string peer_;  // The address that the last attempt went to.

  // Since the last progress.
  int failures_ = 0;
  std::optional<absl::Duration> unreachable_since_;
  std::optional<absl::Duration> busy_since_;
  std::set<std::string> old_peers_;

  std::mutex mutex_;  // Guards what follows.
  std::condition_variable wake_;
  bool cancelled_ = false;
  grpc::ClientContext* context_ = nullptr;  // Of the attempt that is under way.
};

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_CPP_RETRIER_H_
