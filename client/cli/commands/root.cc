// primeap root

#include "primeap/root.h"

#include <string>

#include "absl/strings/str_cat.h"
#include "client/cli/commands/commands.h"
#include "client/cli/output/guarantees.h"
#include "client/cli/output/output.h"
#include "client/cli/output/result_lines.h"
#include "core/numbers/status_macros.h"
#include "primeap/numbers.h"

namespace primeap::cli {
namespace {

constexpr char kRootExamples[] = R"(  primeap root 998244353
      3, the least primitive root.
  primeap root 3329 --order 256
      17, the root that Kyber uses.
  primeap root 2^64-2^32+1 --order 2^32 --root generator
      The power of the least primitive root that has this order.)";

absl::StatusOr<v1::FindRootRequest> ReadRootRequest(Arguments& arguments) {
  constexpr char kAdvice[] = "; try primeap root 3329 --order 256";
  v1::FindRootRequest request;
  request.set_root(v1::ROOT_LEAST);
  arguments.Fill(&request);
  PRIMEAP_RETURN_IF_ERROR(arguments.status());
  if (arguments.operands().size() != 1) {
    return absl::InvalidArgumentError(
        absl::StrCat("root takes one prime Q", kAdvice));
  }
  const auto q = ParseInteger(arguments.operands()[0], kMaxQBits);
  if (!q.ok()) {
    return absl::InvalidArgumentError(
        absl::StrCat("Q: ", q.status().message(), kAdvice));
  }
  request.set_q(q->str());
  // Spelled out, as servers before version 0.3.0 need an order.
  if (request.order().empty())
    request.set_order(*q > 1 ? Integer(*q - 1).str() : "1");
  return request;
}

absl::StatusOr<Exit> RunRoot(Arguments& arguments, Console& console) {
  const absl::StatusOr<v1::FindRootRequest> request =
      ReadRootRequest(arguments);
  PRIMEAP_RETURN_IF_ERROR(request.status());
  const Format format = ReadFormat(arguments);
  const absl::StatusOr<client::Connection> service = OpenService(arguments);
  PRIMEAP_RETURN_IF_ERROR(service.status());

  console.StartProgress("roots", 1);
  const absl::StatusOr<v1::FindRootResponse> found =
      service->FindRoot(*request);
  PRIMEAP_RETURN_IF_ERROR(found.status());
  const v1::Triple& triple = found->triple();
  const TripleLines lines(arguments);
  std::string* out = &console.out();
  switch (format) {
    case Format::kText:
      absl::StrAppend(out, triple.omega(), "\n");
      lines.AppendText(triple, out);
      absl::StrAppend(out,
                      Integer(Integer(triple.q()) - 1).str() == triple.order()
                          ? "omega is the least primitive root modulo q.\n"
                          : DescribeRoot(request->root(), triple.order()),
                      DescribeComposite(found->composite()));
      break;
    case Format::kCsv:
      absl::StrAppend(out, "order,q,omega", lines.ExtraHeadings(), "\n");
      lines.AppendCsv(triple, out);
      out->push_back('\n');
      break;
    case Format::kJsonl:
      lines.AppendJson(triple, out);
      out->push_back('\n');
      break;
  }
  return Exit::kGood;
}

}  // namespace

Command RootCommand() {
  return {"root",
          "Find a primitive root modulo a prime Q, or a root of an order",
          RunRoot,
          Section("The root", FlagsOf(RootFields(), {"q"})),
          kRootExamples,
          "Q"};
}

}  // namespace primeap::cli
