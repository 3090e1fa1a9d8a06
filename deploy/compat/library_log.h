// Takes over what gRPC and Protobuf would write to standard error. Each had a
// hook of its own, until Protobuf 22 and gRPC 1.65 moved to Abseil's log.

#ifndef PRIMEAP_DEPLOY_COMPAT_LIBRARY_LOG_H_
#define PRIMEAP_DEPLOY_COMPAT_LIBRARY_LOG_H_

#include <google/protobuf/stubs/common.h>

#include <string>
#include <string_view>

#if __has_include(<grpcpp/version_info.h>)
#include <grpcpp/version_info.h>
#endif

#if !defined(GRPC_CPP_VERSION_MAJOR) || \
    (GRPC_CPP_VERSION_MAJOR == 1 && GRPC_CPP_VERSION_MINOR < 65)
#define PRIMEAP_GRPC_HAS_LOG_HOOK
#include <grpc/support/log.h>
#endif

#if defined(GOOGLE_PROTOBUF_VERSION) && GOOGLE_PROTOBUF_VERSION < 4022000
#define PRIMEAP_PROTOBUF_HAS_LOG_HOOK
#include <google/protobuf/stubs/logging.h>
#endif

#if __has_include("absl/log/log_sink_registry.h")
#define PRIMEAP_ABSEIL_HAS_LOG
#include "absl/log/globals.h"
#include "absl/log/initialize.h"
#include "absl/log/log_entry.h"
#include "absl/log/log_sink.h"
#include "absl/log/log_sink_registry.h"
#include "absl/strings/match.h"
#endif

namespace primeap::compat {

// `library` is "grpc" or "protobuf". Any thread may call a handler.
using LibraryLogHandler = void (*)(std::string_view library, bool is_error,
                                   std::string_view message);

// Sends the libraries' messages to `handler`, and no longer to standard error.
// Call it before they start any thread.
inline void RouteLibraryLog(LibraryLogHandler handler) {
  static LibraryLogHandler current = nullptr;
  const bool hooked = current != nullptr;
  current = handler;
  if (hooked) return;

#ifdef PRIMEAP_GRPC_HAS_LOG_HOOK
  gpr_set_log_function([](gpr_log_func_args* entry) {
    current("grpc", entry->severity == GPR_LOG_SEVERITY_ERROR, entry->message);
  });
#endif
#ifdef PRIMEAP_PROTOBUF_HAS_LOG_HOOK
  google::protobuf::SetLogHandler([](google::protobuf::LogLevel level,
                                     const char* /*file*/, int /*line*/,
                                     const std::string& message) {
    current("protobuf", level >= google::protobuf::LOGLEVEL_WARNING, message);
  });
#endif
#ifdef PRIMEAP_ABSEIL_HAS_LOG
  struct Sink : absl::LogSink {
    void Send(const absl::LogEntry& entry) override {
      const bool protobuf =
          absl::StrContains(entry.source_filename(), "google/protobuf/");
      current(protobuf ? "protobuf" : "grpc",
              entry.log_severity() >= absl::LogSeverity::kError,
              std::string(entry.text_message()));
    }
  };
  absl::InitializeLog();
  absl::SetStderrThreshold(absl::LogSeverityAtLeast::kFatal);
  // Never destroyed, as gRPC's threads may log while the process exits.
  absl::AddLogSink(new Sink);
#endif
}

inline void SilenceLibraryLog() {
  RouteLibraryLog([](std::string_view, bool, std::string_view) {});
}

}  // namespace primeap::compat

#endif  // PRIMEAP_DEPLOY_COMPAT_LIBRARY_LOG_H_
