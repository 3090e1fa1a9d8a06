// primeap density

#include "primeap/density.h"

#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <string>
#include <system_error>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "client/cli/commands/commands.h"
#include "client/cli/output/output.h"
#include "core/numbers/status_macros.h"
#include "primeap/numbers.h"

namespace primeap::cli {
namespace {

// A flag is easier to read on three lines than on ten.
// clang-format off
constexpr Flag kBits = {{.name = "max_bits", .value = "FROM-TO",
    .help = "The bit sizes of p (default 10-20)", .example = "10-20",
    .rule = "a size from 2 to 24, or a rising range of them", .flag = "--bits"}};
constexpr Flag kRange = {{.name = "range", .value = "listing|caption",
    .help = "k < 4^bits / 2p, as the paper ran it (the default), or k <= p / 2",
    .example = "listing"}};
constexpr Flag kExact = {{.name = "exact", .value = "", .help = "Count every k",
    .oneof = "which k to count"}};
constexpr Flag kSamples = {{.name = "samples", .value = "N",
    .help = "Draws of k for each p (default: 1000 (bits - 9))", .example = "1000",
    .least = 1, .most = 1000000, .oneof = kExact.oneof}};
constexpr Flag kSampleSeed = {{.name = "seed", .value = "TEXT",
    .help = "For the draws of k (default 1)", .example = "2",
    .rule = "text of 1 to 256 bytes"}};
constexpr Flag kSvg = {{.name = "svg", .value = "FILE",
    .help = "Also draw each prime's share against p", .example = "density.svg",
    .rule = "a path"}};
// clang-format on

constexpr char kDensityExamples[] = R"(  primeap density --bits 10-14
      The first rows of the paper's table; the default is all of it.
  primeap density --bits 10-12 --exact --range caption --svg density.svg)";

void ReadBits(Arguments& arguments, v1::MeasureDensityRequest* request) {
  const std::optional<std::string> text = arguments.Text(kBits);
  if (!text) return;
  const std::vector<std::string> ends = absl::StrSplit(*text, '-');
  const Integer least = ParseInteger(ends.front(), 32).value_or(0);
  const Integer most = ParseInteger(ends.back(), 32).value_or(0);
  if (ends.size() > 2 || least < kMinDensityBits || least > most ||
      most > kMaxDensityBits) {
    arguments.Refuse(kBits);
  }
  request->set_min_bits(least.convert_to<uint32_t>());
  request->set_max_bits(most.convert_to<uint32_t>());
}

v1::MeasureDensityRequest ReadExperiment(Arguments& arguments) {
  v1::MeasureDensityRequest request;
  ReadBits(arguments, &request);
  request.set_range(arguments.Choice(kRange) == 1 ? v1::DENSITY_RANGE_CAPTION
                                                  : v1::DENSITY_RANGE_LISTING);
  request.set_exact(arguments.Typed(kExact));
  request.set_samples(arguments.Whole(kSamples).value_or(0));
  request.set_seed(arguments.Text(kSampleSeed).value_or(""));
  return request;
}

std::string SvgProblem(const std::string& path, int error) {
  return absl::StrCat("--svg \"", path,
                      "\": ", std::generic_category().message(error));
}

// Finds out before the long work whether the figure could be written, without
// touching an old one.
void CheckWritable(Arguments& arguments, const std::string& path) {
  std::error_code unknown;
  const std::filesystem::path folder =
      std::filesystem::absolute(path, unknown).parent_path();
  if (std::filesystem::is_directory(path, unknown)) {
    arguments.Complain(SvgProblem(path, EISDIR));
  } else if (access(path.c_str(), W_OK) != 0 &&
             (errno != ENOENT || access(folder.c_str(), W_OK) != 0)) {
    arguments.Complain(SvgProblem(path, errno));
  }
}

std::string Subtitle(const v1::MeasureDensityRequest& request) {
  return absl::StrCat(request.range() == v1::DENSITY_RANGE_CAPTION
                          ? "The caption's range of k, "
                          : "The listing's range of k, ",
                      request.exact() ? "counted in full" : "sampled");
}

std::string TableHead(Format format) {
  if (format == Format::kJsonl) return "";
  if (format == Format::kCsv) {
    return "bits,primes,primes_found,min,mean,max,theory\n";
  }
  return absl::StrFormat("%4s %9s %14s %8s %8s %8s %8s\n", "bits", "primes p",
                         "primes found", "min", "mean", "max", "theory");
}

std::string TableRow(Format format, const v1::DensityRow& row) {
  if (format == Format::kJsonl) return ToJson(row) + "\n";
  if (format == Format::kCsv) {
    return absl::StrCat(row.bits(), ",", row.primes(), ",", row.primes_found(),
                        ",", ExactDecimal(row.min()), ",",
                        ExactDecimal(row.mean()), ",", ExactDecimal(row.max()),
                        ",", ExactDecimal(row.theory()), "\n");
  }
  return absl::StrFormat("%4d %9d %14d %7.2f%% %7.2f%% %7.2f%% %7.2f%%\n",
                         row.bits(), row.primes(), row.primes_found(),
                         100 * row.min(), 100 * row.mean(), 100 * row.max(),
                         100 * row.theory());
}

void PrintDensityHead(Format format, const v1::MeasureDensityRequest& request,
                      const std::string& seed, Console& console) {
  if (format == Format::kText) {
    absl::StrAppend(
        &console.out(), "The share of primes among the numbers 2kp + 1.\n",
        Subtitle(request), ".",
        request.exact() ? "" : " To replay: --seed " + ShellWord(seed), "\n\n");
  } else if (!request.exact()) {
    console.Note("seed: " + ShellWord(seed));
  }
  console.out() += TableHead(format);
}

absl::StatusOr<Exit> RunDensity(Arguments& arguments, Console& console) {
  const v1::MeasureDensityRequest request = ReadExperiment(arguments);
  const Format format = ReadFormat(arguments);
  const std::optional<std::string> svg = arguments.Text(kSvg);
  if (svg) CheckWritable(arguments, *svg);
  const absl::StatusOr<client::Connection> service = OpenService(arguments);
  PRIMEAP_RETURN_IF_ERROR(service.status());

  std::vector<DensityPoint> points;
  const auto take = [&](const v1::MeasureDensityResponse& piece) {
    if (piece.pieces_done() == 0) {
      PrintDensityHead(format, request, piece.seed(), console);
      console.StartProgress("pieces", piece.pieces());
    }
    console.SetProgress(piece.pieces_done());
    if (piece.has_row()) console.out() += TableRow(format, piece.row());
    if (svg) {
      for (const v1::PrimeDensity& prime : piece.primes()) {
        points.push_back({prime.p(), static_cast<float>(prime.primes_found()) /
                                         static_cast<float>(prime.terms())});
      }
    }
    return console.Flush();
  };
  PRIMEAP_RETURN_IF_ERROR(service->MeasureDensity(request, take));
  if (!svg) return Exit::kGood;

  std::ofstream file(*svg, std::ios::binary);
  file << DensitySvg(points, Subtitle(request));
  file.close();
  if (file) return Exit::kGood;
  console.Note("primeap: " + SvgProblem(*svg, errno));
  return Exit::kNoOutput;
}

}  // namespace

Command DensityCommand() {
  return {"density", "Measure the share of primes among the numbers 2kp + 1",
          RunDensity,
          Section("The experiment",
                  {kBits, kRange, kExact, kSamples, kSampleSeed, kSvg}),
          kDensityExamples};
}

}  // namespace primeap::cli
