// primeap generate, moduli and plan: the commands that take Parameters.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "client/cli/commands/commands.h"
#include "client/cli/flags/arguments.h"
#include "client/cli/output/guarantees.h"
#include "client/cli/output/output.h"
#include "client/cli/output/result_lines.h"
#include "client/cpp/messages.h"
#include "core/numbers/status_macros.h"
#include "primeap/moduli.h"
#include "primeap/numbers.h"
#include "primeap/plan.h"

namespace primeap::cli {
namespace {

constexpr uint64_t kIndexCount = uint64_t{1} << 63;

// A flag is easier to read on three lines than on ten.
// clang-format off
constexpr Flag kCount = {{.name = "count", .value = "N",
    .help = "How many indexes (default 1)", .example = "10",
    .least = 1, .most = kIndexCount}};
constexpr Flag kFirstIndex = {{.name = "first_index", .value = "I",
    .help = "The first index (default 0)", .example = "0", .most = kIndexCount - 1}};
constexpr Flag kDistinct = {{.name = "distinct", .value = "",
    .help = "Go on to later indexes until there are N different q"}};
constexpr Flag kSeed = {{.name = "seed", .value = "TEXT",
    .help = "The same seed gives the same triples (default: a random one)",
    .example = "job-1", .rule = "text of 1 to 256 bytes"}};
// Its choices begin with those of Format.
constexpr Flag kFormatOrPem = {{.name = "format", .value = "text|csv|jsonl|pem",
    .help = "text is for people (the default); pem is one Diffie-Hellman group, "
            "for OpenSSL", .example = "csv"}};
// clang-format on

constexpr char kGenerateExamples[] = R"(  primeap generate
      One triple at the paper's sizes, with its guarantees.
  primeap generate --q-bits 62 --count 1000 --seed job-1 --format csv
      Word-size triples that anyone can make again from the seed.
  primeap generate --p 65537 --q-bits 62 --count 8 --distinct
      Eight different moduli with a root of the same order.
  primeap generate --order 2^24 --q-bits 62 --root least
      A modulus for transforms of length 2^24, with its least root.
  primeap generate --order 1 --q-min 10^30 --q-max 10^31
      A plain random prime of 31 digits.
  primeap generate --q-residue 3 --q-modulus 4 --q-bits 256
      A prime modulo which square roots are easy.
  primeap generate --safe --q-bits 512 --root least --format pem
      A safe prime for Diffie-Hellman. For real use, give it 2048 bits.

Numbers may be written as 1000, 1_000, 1e3, 10^3, 2**40, 0xff or 2^-40.)";

constexpr char kModuliExamples[] =
    R"(  primeap moduli --order 1 --q-bits 62 --product-bits 1000 --avoid 10^40-1
      Word-size primes whose product has over 1000 bits.
  primeap moduli --p-bits 20 --q-bits 62 --product-bits 200 --shared-p
      Moduli that all have a root of one random prime order.)";

constexpr char kPlanExamples[] = R"(  primeap plan --rule tight --epsilon 2^-40
      The least sizes at which the chance of FAIL is proven.
  primeap plan --rule practical --k-bits 1e6 --mu 2^-30
      Sizes at which q is unlikely to divide a number of a million bits.)";

// Prints the plan's warning, if it has one, on standard error.
void WarnOfFails(const v1::Plan& plan, std::string_view command,
                 const Arguments& arguments, Console& console) {
  if (!plan.has_warning()) return;
  const Refusal warning = client::ToRefusal(plan.warning());
  console.Note("primeap: warning: " + InFlags(warning, arguments));
  const std::string mended = MendedCommand(command, warning, arguments);
  if (!mended.empty()) console.Note("  " + mended);
}

// Prints results as they arrive, and keeps none of them.
class TriplePrinter {
 public:
  // No format means PEM.
  TriplePrinter(std::optional<Format> format, const Arguments& arguments,
                Console& console)
      : format_(format),
        arguments_(arguments),
        lines_(arguments),
        console_(console) {}

  // The seed comes first, so that even a run that is cut short can be replayed.
  // `bounds` are given for a set of moduli.
  void PrintHead(const std::string& seed, const v1::Plan& plan,
                 const v1::SetBounds* bounds = nullptr) {
    std::string* out = &console_.out();
    order_ = plan.has_order() ? plan.order() : "p";
    if (format_ == Format::kText) {
      absl::StrAppend(out, "To replay: --seed ", ShellWord(seed), "\n\n");
    } else if (format_ == Format::kJsonl) {
      absl::StrAppend(
          out, "{\"seed\":", JsonString(seed), ",\"plan\":", ToJson(plan),
          bounds == nullptr ? "" : ",\"bounds\":" + ToJson(*bounds), "}\n");
    } else {
      console_.Note("seed: " + ShellWord(seed));
    }
    if (format_ == Format::kCsv) {
      absl::StrAppend(out, "index,", plan.has_order() ? "order" : "p",
                      ",q,omega", lines_.ExtraHeadings(), "\n");
    }
  }

  void Print(const client::Chunk& chunk) {
    for (const v1::Result* result : chunk.results) Print(*result);
    for (size_t i = 0; i < chunk.packed.size(); ++i) {
      if (format_ == Format::kCsv) {
        i = AppendCsv(chunk.packed, i, &console_.out());
        if (i == chunk.packed.size()) break;
      }
      chunk.packed.Unpack(i, chunk.plan, &unpacked_);
      Print(unpacked_);
    }
  }

  // In text, explains the root and gives the `guarantees`.
  void PrintFoot(v1::Root root, const std::string& guarantees) {
    if (format_ != Format::kText) return;
    if (saw_triple_) console_.out() += DescribeRoot(root, order_);
    if (saw_triple_ || saw_failure_) console_.out() += guarantees;
  }

  bool saw_failure() const { return saw_failure_; }

 private:
  void Print(const v1::Result& result) {
    std::string* out = &console_.out();
    const v1::Triple& triple = result.triple();
    (result.has_triple() ? saw_triple_ : saw_failure_) = true;
    if (format_ == Format::kJsonl) {
      lines_.AppendJson(result, out);
    } else if (!result.has_triple()) {
      PrintFailure(result);
    } else if (format_ == Format::kCsv) {
      absl::StrAppend(out, result.index(), ",");
      lines_.AppendCsv(triple, out);
      out->push_back('\n');
    } else if (format_ == Format::kText) {
      absl::StrAppend(out, "index ", result.index(), "\n");
      lines_.AppendText(triple, out);
    } else {
      const auto number = [](const std::string& text) {
        return ParseInteger(text, kMaxQBits + 1).value_or(0);
      };
      *out += ToPem(number(triple.has_order() ? triple.order() : triple.p()),
                    number(triple.q()), number(triple.omega()));
    }
  }

  void PrintFailure(const v1::Result& result) {
    const std::string line =
        absl::StrCat("index ", result.index(), ": FAIL at step ",
                     EnumWord(v1::Step_Name(result.failure().step())), ". ",
                     SpellFlags(result.failure().advice(), arguments_.flags()));
    if (format_ == Format::kText) {
      absl::StrAppend(&console_.out(), line, "\n\n");
    } else {
      console_.Note(line);
    }
  }

  const std::optional<Format> format_;
  const Arguments& arguments_;
  const TripleLines lines_;
  Console& console_;
  std::string order_;  // What the order of omega is called.
  v1::Result unpacked_;
  bool saw_triple_ = false;
  bool saw_failure_ = false;
};

// PEM holds one group of odd prime order, and nothing beside it.
absl::Status CheckFitsPem(const v1::GenerateStreamRequest& request) {
  const v1::Parameters& parameters = request.parameters();
  const char* const no_place = "has no place in `format` pem";
  if (request.count() > 1) {
    return ToStatus({"count", "must be 1 for `format` pem", {{"count", 1}}});
  }
  if (parameters.certificate()) {
    return ToStatus({"certificate", no_place, {{"format", "text"}}});
  }
  if (parameters.lift_power() != 0) {
    return ToStatus({"lift_power", no_place, {{"format", "text"}}});
  }
  const bool has_p = parameters.has_q_modulus()
                         ? parameters.has_p() || parameters.safe()
                         : !parameters.has_order();
  const Integer order = ParseInteger(parameters.order(), kMaxQBits).value_or(1);
  if (has_p ||
      (order > 2 && mpz_probab_prime_p(order.backend().data(), 1) != 0)) {
    return absl::OkStatus();
  }
  return ToStatus({"",
                   "`format` pem needs a group of odd prime order, as `safe`, "
                   "`p` or `p_bits` gives"});
}

absl::StatusOr<Exit> RunGenerate(Arguments& arguments, Console& console) {
  v1::GenerateStreamRequest request;
  request.set_count(1);
  request.set_packed(true);
  arguments.Fill(&request);
  std::optional<Format> format;
  if (const int choice = arguments.Choice(kFormatOrPem).value_or(0);
      choice <= static_cast<int>(Format::kJsonl)) {
    format = static_cast<Format>(choice);
  }
  TriplePrinter printer(format, arguments, console);
  const absl::StatusOr<client::Connection> service = OpenService(arguments);
  PRIMEAP_RETURN_IF_ERROR(service.status());
  if (!format) PRIMEAP_RETURN_IF_ERROR(CheckFitsPem(request));

  const v1::Parameters& parameters = request.parameters();
  const bool proves = parameters.certificate() ||
                      parameters.primality() > v1::PRIMALITY_PROBABLE;
  console.StartProgress(proves ? "triples proved" : "triples", request.count());
  std::optional<std::string> guarantees;
  uint64_t printed = 0;
  const auto print = [&](const client::Chunk& chunk) {
    // The first chunk is empty, and comes before the search.
    if (!guarantees) {
      guarantees = DescribeGuarantees(chunk.plan);
      printer.PrintHead(chunk.seed, chunk.plan);
      WarnOfFails(chunk.plan, "generate", arguments, console);
      console.SetExpected(chunk.plan.cost().seconds() * request.count());
    }
    printer.Print(chunk);
    console.SetProgress(printed += chunk.size());
    return console.Flush();
  };
  const absl::Status status = arguments.Typed(kDistinct)
                                  ? service->GenerateDistinct(request, print)
                                  : service->Generate(request, print);
  printer.PrintFoot(parameters.root(), guarantees.value_or(""));
  PRIMEAP_RETURN_IF_ERROR(status);
  return printer.saw_failure() ? Exit::kNegative : Exit::kGood;
}

absl::StatusOr<Exit> RunModuli(Arguments& arguments, Console& console) {
  v1::GenerateModuliRequest request;
  arguments.Fill(&request);
  TriplePrinter printer(ReadFormat(arguments), arguments, console);
  const absl::StatusOr<client::Connection> service = OpenService(arguments);
  PRIMEAP_RETURN_IF_ERROR(service.status());

  console.StartProgress("sets", 1);
  const absl::StatusOr<v1::GenerateModuliResponse> set =
      service->GenerateModuli(request);
  PRIMEAP_RETURN_IF_ERROR(set.status());
  printer.PrintHead(set->seed(), set->plan(), &set->bounds());
  printer.Print(
      {set->seed(),
       set->plan(),
       {set->results().data(), static_cast<size_t>(set->results_size())}});
  printer.PrintFoot(request.parameters().root(),
                    DescribeGuarantees(set->bounds(), set->plan()));
  return Exit::kGood;
}

// The header and the one row of a plan's CSV.
class PlanTable {
 public:
  explicit PlanTable(const client::Plan& plan) {
    client::ForEachField(plan, [&](const std::string& name, const auto& value) {
      // Only the requests that have a class get its columns, so that the others
      // keep their released header.
      if (plan.q_modulus || (name != "q_residue" && name != "q_modulus")) {
        Add(name, value, true);
      }
    });
  }

  std::string text() const {
    return absl::StrCat(absl::StrJoin(names_, ","), "\n",
                        absl::StrJoin(cells_, ","), "\n");
  }

 private:
  template <class T>
  void Add(const std::string& name, const std::optional<T>& value,
           bool /*is_set*/) {
    Add(name, value.value_or(T{}), value.has_value());
  }

  // The cells of what is not set are empty. The warning goes to standard error,
  // and the cost may differ between releases, so neither has a column.
  template <class T>
  void Add(const std::string& name, const T& value, bool is_set) {
    const auto cell = [&](const char* suffix, const std::string& text) {
      names_.push_back(name + suffix);
      cells_.push_back(is_set ? text : "");
    };
    if constexpr (std::is_same_v<T, client::Bound>) {
      cell("", ExactDecimal(value.at_most));
      cell("_basis", EnumWord(v1::Basis_Name(value.basis)));
    } else if constexpr (std::is_same_v<T, client::Draws>) {
      client::ForEachField(value, [&](const char* step, uint32_t draws) {
        Add(absl::StrCat(name, "_", step), draws, is_set);
      });
    } else if constexpr (std::is_same_v<T, double>) {
      cell("", ExactDecimal(value));
    } else if constexpr (std::is_same_v<T, bool>) {
      cell("", value ? "true" : "false");
    } else if constexpr (!std::is_same_v<T, Refusal> &&
                         !std::is_same_v<T, client::Cost>) {
      cell("", Integer(value).str());
    }
  }

  std::vector<std::string> names_;
  std::vector<std::string> cells_;
};

absl::StatusOr<Exit> RunPlan(Arguments& arguments, Console& console) {
  v1::Parameters parameters;
  arguments.Fill(&parameters);
  const Format format = ReadFormat(arguments);
  const absl::StatusOr<client::Connection> service = OpenService(arguments);
  PRIMEAP_RETURN_IF_ERROR(service.status());

  console.StartProgress("plans", 1);
  const absl::StatusOr<v1::Plan> plan = service->ComputePlan(parameters);
  PRIMEAP_RETURN_IF_ERROR(plan.status());
  WarnOfFails(*plan, "plan", arguments, console);
  if (format == Format::kText) {
    console.out() = DescribeRanges(*plan) + "\n" + DescribeGuarantees(*plan);
  } else if (format == Format::kJsonl) {
    console.out() = ToJson(*plan) + "\n";
  } else {
    client::Plan fields;
    PRIMEAP_RETURN_IF_ERROR(client::FromMessage(*plan, &fields));
    console.out() = PlanTable(fields).text();
  }
  return Exit::kGood;
}

}  // namespace

Command GenerateCommand() {
  return {
      "generate",
      "Draw random triples (p, q, omega), safe primes or primes of a class",
      RunGenerate,
      Join({Section("Which triples", {kCount, kFirstIndex, kSeed, kDistinct}),
            FlagsOf(ParameterFields()), Section("Output", {kFormatOrPem})}),
      kGenerateExamples};
}

Command ModuliCommand() {
  return {"moduli", "Draw enough different q for Chinese remaindering",
          RunModuli,
          Join({Section("The set", Join({FlagsOf(ModuliFields()), {kSeed}})),
                FlagsOf(ParameterFields())}),
          kModuliExamples};
}

Command PlanCommand() {
  return {"plan", "Show the ranges and guarantees of a request, with no search",
          RunPlan, FlagsOf(ParameterFields()), kPlanExamples};
}

}  // namespace primeap::cli
