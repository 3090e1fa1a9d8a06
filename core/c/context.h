// What each call of the C interface goes through: its parameters are read, its
// work can be cancelled and shared, and whatever goes wrong becomes a code.

#ifndef PRIMEAP_CORE_C_CONTEXT_H_
#define PRIMEAP_CORE_C_CONTEXT_H_

#include <chrono>
#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "core/c/table.h"
#include "core/numbers/status_macros.h"
#include "core/tasks/tasks.h"
#include "primeap/checkpoint.h"
#include "primeap/fields.h"
#include "primeap/primeap.h"
#include "primeap/refusal.h"

struct primeap_context final : primeap::Threads {
  size_t count() const override { return threads; }
  const primeap::Checkpoint& checkpoint() const override { return may_go_on; }
  // It starts its threads, and they end before it returns.
  absl::Status Spread(uint64_t pieces, uint64_t piece_bytes,
                      const ComputePiece& compute) override;

  bool MayGoOn();

  const primeap::Checkpoint may_go_on = [this] { return MayGoOn(); };
  size_t threads = 1;

  int (*cancel)(void*) = nullptr;
  void* cancel_data = nullptr;
  std::chrono::nanoseconds cancel_is_due = {};
  bool is_cancelled = false;  // In this call.

  const char* message = "";  // A literal, or `long_message`.
  std::string long_message;
  primeap_table details;
};

namespace primeap::c {

// Runs `work`, and turns its status, or its exception, into the context's.
primeap_code Run(primeap_context* context,
                 absl::FunctionRef<absl::Status()> work);

// The same for `make`, which gives a StatusOr of a unique_ptr for `*handle`.
template <class Handle, class Maker>
primeap_code Make(primeap_context* context, Handle** handle,
                  const Maker& make) {
  if (handle != nullptr) *handle = nullptr;
  return Run(context, [&]() -> absl::Status {
    if (handle == nullptr) {
      return ToStatus({"", "the place for the answer must not be NULL"});
    }
    PRIMEAP_ASSIGN_OR_RETURN(auto made, make());
    *handle = made.release();
    return absl::OkStatus();
  });
}

using TableOr = absl::StatusOr<std::unique_ptr<primeap_table>>;

inline absl::Status MustNotBeNull(const char* name) {
  return ToStatus({name, "must not be NULL"});
}

// Calls set(name, value) for each pair of the array.
absl::Status ForEachParameter(
    const char* const* parameters,
    absl::FunctionRef<absl::Status(const char*, const char*)> set);

template <class Request>
absl::StatusOr<Request> ReadParameters(FieldTable<Request> table,
                                       const char* const* parameters) {
  Request request;
  PRIMEAP_RETURN_IF_ERROR(
      ForEachParameter(parameters, [&](const char* name, const char* value) {
        return SetField(table, name, value, &request);
      }));
  return request;
}

// "a,b" gives "a" and "b".
std::vector<std::string_view> SplitNames(std::string_view names);

}  // namespace primeap::c

#endif  // PRIMEAP_CORE_C_CONTEXT_H_
