// Primes in sequence, and agreed roots.

#include "primeap/list.h"

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "core/c/context.h"
#include "primeap/root.h"

struct primeap_list {
  explicit primeap_list(const primeap::PrimeList& list) : reader(list) {}

  primeap::ListReader reader;
  std::vector<primeap::Primes> unread;  // Read, but not yet handed out.
  size_t handed_out = 0;
  primeap_table table;
};

namespace primeap::c {
namespace {

// More would spread the cost of starting the threads, in more memory.
constexpr uint64_t kListPiecesPerThread = 16;

class PrimeTable : public primeap_table {
 public:
  PrimeTable(PrimeList list, Primes&& primes)
      : list_(std::move(list)), primes_(std::move(primes)) {}

  size_t size() const override { return primes_.size(); }

  Record Row(size_t row) const override {
    Record record;
    record.Add("order", primes_.order(row));
    record.Add("q", primes_.q(row));
    record.Add("q_evidence", primes_.evidence(row));
    if (list_.parameters().root) record.Add("omega", primes_.omega(row));
    record.Add("", primes_.extras(row));
    return record;
  }

  bool FillDirectly(std::string_view name, WordColumn& column) const override {
    if (name == "q") return column.Fill([&](size_t i) { return primes_.q(i); });
    return name == "omega" && list_.parameters().root &&
           column.Fill([&](size_t i) { return primes_.omega(i); });
  }

 private:
  PrimeList list_;
  Primes primes_;
};

absl::StatusOr<std::unique_ptr<primeap_list>> MakeList(
    primeap_context& context, const ListParameters& parameters) {
  PRIMEAP_ASSIGN_OR_RETURN(
      const PrimeList list,
      PrimeList::Create(parameters, {}, Kernel::kAuto, context.checkpoint()));
  auto handle = std::make_unique<primeap_list>(list);
  if (!parameters.safe) handle->table.head.Add("order", parameters.order);
  handle->table.head.Add("composite", list.composite());
  return handle;
}

// The next primes that are not handed out yet; null at the end of the list.
absl::StatusOr<Primes*> PeekPrimes(primeap_context& context,
                                   primeap_list& walk) {
  while (walk.handed_out == walk.unread.size()) {
    if (walk.reader.done()) return nullptr;
    // At most as many pieces as have been read, so that a short list wastes
    // little.
    const uint64_t pieces =
        context.threads == 1
            ? 1
            : std::min(context.threads * kListPiecesPerThread,
                       walk.reader.next_piece() + context.threads);
    walk.unread.clear();
    walk.handed_out = 0;
    walk.unread.reserve(
        pieces);  // A piece that has been read must not be lost.
    const absl::Status status =
        ReadPieces(walk.reader, pieces, context, [&](Primes primes) {
          if (primes.size() > 0) walk.unread.push_back(std::move(primes));
          return absl::OkStatus();
        });
    // The primes before a refusal come first, and the reader keeps that.
    if (walk.unread.empty() || walk.reader.status().ok())
      PRIMEAP_RETURN_IF_ERROR(status);
  }
  return &walk.unread[walk.handed_out];
}

absl::Status CountPrimes(primeap_context& context, const char* const* texts,
                         uint64_t* total) {
  if (total == nullptr) return MustNotBeNull("total");
  *total = 0;
  PRIMEAP_ASSIGN_OR_RETURN(ListParameters parameters,
                           ReadParameters(ListFields(), texts));
  parameters.total = true;
  PRIMEAP_ASSIGN_OR_RETURN(const auto walk, MakeList(context, parameters));
  PRIMEAP_RETURN_IF_ERROR(
      ReadPieces(walk->reader, UINT64_MAX, context,
                 [](const Primes&) { return absl::OkStatus(); }));
  *total = walk->reader.listed();
  return absl::OkStatus();
}

TableOr MakeRoot(primeap_context& context, const char* const* texts) {
  PRIMEAP_ASSIGN_OR_RETURN(const RootParameters parameters,
                           ReadParameters(RootFields(), texts));
  PRIMEAP_ASSIGN_OR_RETURN(const FoundRoot root,
                           FindRoot(parameters, {}, context.checkpoint()));
  auto table = std::make_unique<primeap_table>();
  Record& record = table->records.emplace_back();
  record.Add("order", root.triple.p);
  record.Add("q", root.triple.q);
  record.Add("omega", root.triple.omega);
  record.Add("generator", root.generator);
  record.Add("q_evidence", root.q_evidence);
  record.Add("composite", root.composite);
  return table;
}

}  // namespace
}  // namespace primeap::c

primeap_code primeap_list_new(primeap_context* context,
                              const char* const* parameters,
                              primeap_list** list) {
  namespace c = primeap::c;
  return c::Make(context, list,
                 [&]() -> absl::StatusOr<std::unique_ptr<primeap_list>> {
                   PRIMEAP_ASSIGN_OR_RETURN(
                       const primeap::ListParameters read,
                       c::ReadParameters(primeap::ListFields(), parameters));
                   return c::MakeList(*context, read);
                 });
}

void primeap_list_free(primeap_list* list) { delete list; }

const primeap_table* primeap_list_table(const primeap_list* list) {
  return list == nullptr ? nullptr : &list->table;
}

primeap_code primeap_list_next(primeap_context* context, primeap_list* list,
                               primeap_table** primes) {
  namespace c = primeap::c;
  return c::Make(context, primes, [&]() -> c::TableOr {
    if (list == nullptr) return c::MustNotBeNull("list");
    PRIMEAP_ASSIGN_OR_RETURN(primeap::Primes * next,
                             c::PeekPrimes(*context, *list));
    primeap::Primes none;
    auto table = std::make_unique<c::PrimeTable>(
        list->reader.list(), std::move(next != nullptr ? *next : none));
    if (next != nullptr) ++list->handed_out;
    return table;
  });
}

primeap_code primeap_list_total(primeap_context* context,
                                const char* const* parameters,
                                uint64_t* total) {
  return primeap::c::Run(context, [&] {
    return primeap::c::CountPrimes(*context, parameters, total);
  });
}

primeap_code primeap_root(primeap_context* context,
                          const char* const* parameters, primeap_table** root) {
  return primeap::c::Make(context, root, [&] {
    return primeap::c::MakeRoot(*context, parameters);
  });
}
