// primeap list

#include "primeap/list.h"

#include <cstdint>
#include <optional>
#include <string>

#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "client/cli/commands/commands.h"
#include "client/cli/output/guarantees.h"
#include "client/cli/output/output.h"
#include "client/cli/output/result_lines.h"
#include "core/numbers/status_macros.h"
#include "primeap/numbers.h"

namespace primeap::cli {
namespace {

constexpr char kListExamples[] = R"(  primeap list --order 2^14 --q-bits 20
      Every 20-bit prime with a root of order 2^14.
  primeap list --order 2^14 --q-bits 60 --descending --count 3 --root least
      The three largest of 60 bits, with their least roots.
  primeap list --order 2^16 --near 2^40 --count 4
      The four nearest to 2^40.
  primeap list --q-max 10^6 --total
      How many primes there are up to a million.
  primeap list --q-residue 3 --q-modulus 4 --q-bits 16 --descending --count 1
      The largest 16-bit prime that is 3 modulo 4.
  primeap list --safe --q-max 110
      The first safe primes.)";

// The bound comes before the walk, which may yet end below 2^64. There, every
// prime is proved.
bool HasProbablePrime(const client::PrimeChunk& chunk) {
  if (chunk.composite.at_most() == 0) return false;
  for (size_t i = 0; i < chunk.size(); ++i) {
    if (chunk.primes.empty() ? client::ToInteger(chunk.q(i)) > UINT64_MAX
                             : !ParseInteger(chunk.primes[i]->q(), 64).ok()) {
      return true;
    }
  }
  return false;
}

// Prints a list as it arrives, and keeps none of it.
class PrimePrinter {
 public:
  PrimePrinter(Arguments& arguments, const v1::ListPrimesRequest& request,
               Console& console)
      : format_(ReadFormat(arguments)),
        lines_(arguments),
        root_(request.root()),
        is_bare_(!has_root() && lines_.ExtraHeadings().empty()),
        console_(console),
        out_(&console.out()) {}

  // JSON Lines have the evidence too, which packed primes lack.
  bool takes_packed() const { return format_ != Format::kJsonl; }

  void Print(const client::PrimeChunk& chunk) {
    if (!foot_) PrintHead(chunk);
    if (doubt_.empty() && HasProbablePrime(chunk)) {
      doubt_ = DescribeComposite(chunk.composite);
      if (!has_foot()) NoteDoubt("The primes from 2^64 are probable. ");
    }
    for (const v1::Triple* prime : chunk.primes) Print(*prime);
    if (chunk.packed_q.empty()) return;
    const std::string start = format_ == Format::kCsv ? chunk.order + "," : "";
    // Safe primes share no order.
    const bool derives_order = start == ",";
    for (size_t i = 0, size = chunk.size(); i < size; ++i) {
      if (derives_order) {
        const Integer order = client::ToInteger(chunk.q(i)) / 2;
        out_->append(order.str());
      }
      out_->append(start);
      client::AppendDecimal(chunk.q(i), out_);
      out_->push_back('\n');
    }
  }

  void PrintFoot() {
    if (has_foot()) *out_ += foot_.value_or("") + doubt_;
  }

  void PrintTotal(uint64_t total, const v1::Bound& composite) {
    if (total != 0) doubt_ = DescribeComposite(composite);
    if (!doubt_.empty()) NoteDoubt("The total counts probable primes. ");
    if (format_ == Format::kJsonl) {
      absl::StrAppend(out_, R"({"total":")", total, "\"}\n");
    } else {
      absl::StrAppend(out_, format_ == Format::kCsv ? "total\n" : "", total,
                      "\n");
    }
  }

 private:
  bool has_root() const { return root_ != v1::ROOT_UNSPECIFIED; }
  // Bare primes in text stay a column of numbers, for other programs to read.
  bool has_foot() const { return format_ == Format::kText && !is_bare_; }

  void NoteDoubt(const char* opening) {
    console_.Note(absl::StrCat(opening, absl::StripSuffix(doubt_, "\n")));
  }

  void PrintHead(const client::PrimeChunk& chunk) {
    const bool is_safe = chunk.order.empty();
    foot_ = absl::StrCat(
        is_safe ? "The order is the prime p = (q - 1) / 2.\n" : "",
        has_root() ? DescribeRoot(root_, is_safe ? "p" : chunk.order) : "");
    if (format_ != Format::kCsv) return;
    absl::StrAppend(out_, "order,q", has_root() ? ",omega" : "",
                    lines_.ExtraHeadings(), "\n");
  }

  void Print(const v1::Triple& prime) {
    if (has_foot()) {
      lines_.AppendText(prime, out_);
      return;
    }
    if (format_ == Format::kCsv) lines_.AppendCsv(prime, out_);
    if (format_ == Format::kJsonl) lines_.AppendJson(prime, out_);
    if (format_ == Format::kText) *out_ += prime.q();
    out_->push_back('\n');
  }

  const Format format_;
  const TripleLines lines_;
  const v1::Root root_;
  const bool is_bare_;  // Whether a prime has nothing but its q.
  Console& console_;
  std::string* const out_;
  std::optional<std::string> foot_;  // Set by the first chunk.
  std::string doubt_;  // The bound in words, once some prime needs it.
};

absl::Status TooFewPrimes(uint64_t listed, uint64_t wanted) {
  return absl::OutOfRangeError(
      absl::StrCat("--count asks for ", wanted,
                   wanted == 1 ? " prime" : " primes", ", but only ", listed,
                   listed == 1 ? " exists" : " exist", " in this range"));
}

absl::StatusOr<Exit> RunList(Arguments& arguments, Console& console) {
  v1::ListPrimesRequest request;
  arguments.Fill(&request);
  PrimePrinter printer(arguments, request, console);
  request.set_packed(printer.takes_packed());
  const absl::StatusOr<client::Connection> service = OpenService(arguments);
  PRIMEAP_RETURN_IF_ERROR(service.status());

  console.StartProgress(request.total() ? "totals" : "primes",
                        request.total() ? 1 : request.count());
  uint64_t printed = 0;
  v1::Bound composite;
  const absl::StatusOr<uint64_t> listed =
      service->ListPrimes(request, [&](const client::PrimeChunk& chunk) {
        composite = chunk.composite;
        if (!request.total()) printer.Print(chunk);
        console.SetProgress(printed += chunk.size());
        return console.Flush();
      });
  if (printed != 0) printer.PrintFoot();
  PRIMEAP_RETURN_IF_ERROR(listed.status());
  if (request.total()) printer.PrintTotal(*listed, composite);
  if (*listed < request.count()) return TooFewPrimes(*listed, request.count());
  return Exit::kGood;
}

}  // namespace

Command ListCommand() {
  return {"list", "Print the primes of a range and a class, in sequence",
          RunList, FlagsOf(ListFields()), kListExamples};
}

}  // namespace primeap::cli
