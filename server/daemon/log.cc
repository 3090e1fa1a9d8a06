#include "server/daemon/log.h"

#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/spdlog.h>

#include <array>
#include <nlohmann/json.hpp>

#include "absl/strings/str_cat.h"
#include "deploy/compat/library_log.h"

namespace primeap::server {
namespace {

constexpr size_t kMaxValueBytes = 1024;

spdlog::level::level_enum LevelOf(Severity severity) {
  constexpr std::array kLevels = {spdlog::level::debug, spdlog::level::info,
                                  spdlog::level::warn, spdlog::level::err};
  return kLevels[static_cast<size_t>(severity)];
}

std::string Json(std::string_view text) {
  return nlohmann::json(text.substr(0, kMaxValueBytes))
      .dump(-1, ' ', /*ensure_ascii=*/true,
            nlohmann::json::error_handler_t::replace);
}

std::string Json(double number) { return absl::StrCat(number); }

}  // namespace

void StartLog(const std::string& level) {
  spdlog::set_default_logger(spdlog::stderr_logger_mt("primeap"));
  spdlog::set_pattern(R"({"time":"%Y-%m-%dT%H:%M:%S.%eZ","level":"%l",%v})",
                      spdlog::pattern_time_type::utc);
  spdlog::set_level(spdlog::level::from_str(level));
  // Their errors are mostly callers' errors, such as a failed handshake.
  compat::RouteLibraryLog(
      [](std::string_view library, bool is_error, std::string_view message) {
        Log(is_error ? Severity::kWarning : Severity::kDebug, library,
            {{"message", std::string(message)}});
      });
}

void Log(Severity severity, std::string_view event,
         std::initializer_list<LogField> fields) {
  std::string line = "\"event\":" + Json(event);
  for (const LogField& field : fields) {
    absl::StrAppend(
        &line, ",", Json(field.name), ":",
        std::visit([](const auto& value) { return Json(value); }, field.value));
  }
  spdlog::log(LevelOf(severity), line);
}

void LogCall(const CallRecord& call) {
  const Severity severity =
      absl::IsInternal(call.status) ? Severity::kError : Severity::kDebug;
  if (!spdlog::should_log(LevelOf(severity))) return;
  Log(severity, "call",
      {{"method", MethodNames()[call.method]},
       {"code", absl::StatusCodeToString(call.status.code())},
       {"seconds", call.seconds},
       {"message", static_cast<std::string>(call.status.message())}});
}

}  // namespace primeap::server
