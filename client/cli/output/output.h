// The output formats, and the quoting that each needs.

#ifndef PRIMEAP_CLIENT_CLI_OUTPUT_OUTPUT_H_
#define PRIMEAP_CLIENT_CLI_OUTPUT_OUTPUT_H_

#include <google/protobuf/message.h>

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "client/cli/flags/arguments.h"
#include "primeap/integer.h"
#include "primeap/v1/primeap.pb.h"

namespace primeap::cli {

// In the order of the flag's choices.
enum class Format { kText, kCsv, kJsonl };

inline constexpr Flag kFormat = {{.name = "format",
                                  .value = "text|csv|jsonl",
                                  .help = "text is for people (the default)",
                                  .example = "csv"}};

Format ReadFormat(Arguments& arguments);

// Protobuf's JSON mapping on one line, with the proto's own field names and
// with zero values.
std::string ToJson(const google::protobuf::Message& message);
// The same without the cost, which may differ between releases.
std::string ToJson(v1::Plan plan);
std::string JsonString(const std::string& text);

// In quotes if it needs them.
std::string CsvField(const std::string& text);

// The group that omega generates modulo q, as OpenSSL's Diffie-Hellman
// parameters: those of PKCS #3 if q = 2p + 1, and else those of X9.42.
std::string ToPem(const Integer& p, const Integer& q, const Integer& omega);

// As one word of a shell command, with control characters escaped.
std::string ShellWord(const std::string& text);

// The shortest decimal that reads back as `number`.
std::string ExactDecimal(double number);

// "BASIS_PROVEN" gives "proven".
std::string EnumWord(const std::string& name);

struct DensityPoint {
  uint32_t p;
  float share;  // A fraction.
};

// The paper's figure, as a whole SVG document: each prime's share against p,
// with the theory. Points that fall on one pixel are drawn once, so its size is
// bounded: some tens of kilobytes. `subtitle` is short ASCII, such as "The
// listing's range, sampled".
std::string DensitySvg(std::span<const DensityPoint> all,
                       std::string_view subtitle);

}  // namespace primeap::cli

#endif  // PRIMEAP_CLIENT_CLI_OUTPUT_OUTPUT_H_
