// Plans, random triples and sets of moduli.

#include <algorithm>
#include <memory>
#include <utility>

#include "core/c/context.h"
#include "primeap/distinct.h"
#include "primeap/generator.h"
#include "primeap/moduli.h"

struct primeap_plan {
  // Shared with its tables of results, which may outlive the handle.
  std::shared_ptr<const primeap::Plan> plan;
  primeap_table table;
};

namespace primeap::c {
namespace {

// A count past this is a mistake, which would otherwise fill the memory.
constexpr uint64_t kMostTableBytes = uint64_t{4} << 30;

// A table of random triples and FAILs.
class ResultTable : public primeap_table {
 public:
  ResultTable(std::shared_ptr<const Plan> plan, Results results,
              std::string seed)
      : plan_(std::move(plan)), results_(std::move(results)) {
    head.Add("seed", std::move(seed));
  }

  size_t size() const override { return results_.size(); }

  Record Row(size_t row) const override {
    const Outcome& outcome = results_.outcome(row);
    Record record;
    record.Add("index", outcome.index);
    record.Add("attempts", uint64_t{outcome.attempts});
    record.Add("draws", outcome.draws);
    if (outcome.failed_step) {
      record.Add("step", outcome.failed_step);
      record.Add("advice", FailureAdvice(*plan_, *outcome.failed_step));
      return record;
    }
    record.Add("p", results_.p(row));
    record.Add("order", plan_->parameters().order);
    record.Add("q", results_.q(row));
    record.Add("omega", results_.omega(row));
    record.Add("p_evidence", outcome.p_evidence);
    record.Add("q_evidence", outcome.q_evidence);
    record.Add("", results_.extras(row));
    return record;
  }

  bool FillDirectly(std::string_view name, WordColumn& column) const override {
    const Results& all = results_;
    if (name == "p") return column.Fill([&](size_t i) { return all.p(i); });
    if (name == "q") return column.Fill([&](size_t i) { return all.q(i); });
    if (name == "omega") {
      return column.Fill([&](size_t i) { return all.omega(i); });
    }
    using Get = uint64_t (*)(const Outcome&);
    // The proto counts the values of an enumeration from 1.
    static constexpr std::pair<std::string_view, Get> kOutcomeCells[] = {
        {"index", [](const Outcome& of) { return of.index; }},
        {"attempts", [](const Outcome& of) { return uint64_t{of.attempts}; }},
        {"draws.p", [](const Outcome& of) { return uint64_t{of.draws.p}; }},
        {"draws.q", [](const Outcome& of) { return uint64_t{of.draws.q}; }},
        {"draws.omega",
         [](const Outcome& of) { return uint64_t{of.draws.omega}; }},
        {"step",
         [](const Outcome& of) {
           return of.failed_step ? static_cast<uint64_t>(*of.failed_step) + 1
                                 : 0;
         }},
        {"p_evidence",
         [](const Outcome& of) {
           return of.failed_step ? 0 : static_cast<uint64_t>(of.p_evidence) + 1;
         }},
        {"q_evidence", [](const Outcome& of) {
           return of.failed_step ? 0 : static_cast<uint64_t>(of.q_evidence) + 1;
         }}};
    for (const auto& cell : kOutcomeCells) {
      if (name != cell.first) continue;
      return column.Fill([&](size_t i) { return cell.second(all.outcome(i)); });
    }
    return false;
  }

 private:
  std::shared_ptr<const Plan> plan_;
  Results results_;
};

absl::StatusOr<std::string> ReadSeed(const char* seed, size_t size) {
  if (seed == nullptr) return RandomSeed();
  return size == 0 ? std::string(seed) : std::string(seed, size);
}

absl::Status CheckTableSize(const Plan& plan, size_t count) {
  if (count <= 1) return absl::OkStatus();
  // A certificate's bound is far above its usual length, so it is not counted.
  const uint64_t number_bytes = (msb(plan.ranges().q_max) / 64 + 1) * 8;
  const uint64_t most =
      kMostTableBytes /
      (sizeof(Outcome) + (3 + plan.parameters().lift_power) * number_bytes);
  if (count <= most) return absl::OkStatus();
  return ToStatus({"count",
                   "is too large for one table; ask for the indexes in parts",
                   {{"count", static_cast<int64_t>(most)}}});
}

TableOr MakeResultTable(decltype(GenerateAll) generate,
                        primeap_context& context, const primeap_plan* plan,
                        absl::StatusOr<std::string> seed, uint64_t first_index,
                        size_t count) {
  if (plan == nullptr) return MustNotBeNull("plan");
  PRIMEAP_RETURN_IF_ERROR(seed.status());
  PRIMEAP_RETURN_IF_ERROR(CheckTableSize(*plan->plan, count));
  PRIMEAP_ASSIGN_OR_RETURN(const Generator generator,
                           Generator::Create(*plan->plan, *seed));
  PRIMEAP_ASSIGN_OR_RETURN(Results results,
                           generate(generator, first_index, count, context));
  return std::make_unique<ResultTable>(plan->plan, std::move(results),
                                       *std::move(seed));
}

absl::StatusOr<std::unique_ptr<primeap_plan>> MakePlan(
    primeap_context& context, const char* const* texts) {
  PRIMEAP_ASSIGN_OR_RETURN(const Parameters parameters,
                           ReadParameters(ParameterFields(), texts));
  PRIMEAP_ASSIGN_OR_RETURN(Plan plan,
                           Plan::Create(parameters, {}, context.checkpoint()));
  auto handle = std::make_unique<primeap_plan>();
  handle->table.head.Add("", plan);
  handle->table.head.Add("distinct_rule", DistinctRuleFor(plan));
  for (const Column& column : ExtraColumns()) {
    if (column.is_wanted(parameters)) {
      handle->table.head.Add(std::string("extras.") + column.name,
                             column.label(parameters));
    }
  }
  handle->plan = std::make_shared<Plan>(std::move(plan));
  return handle;
}

TableOr MakeModuli(primeap_context& context, const char* const* texts,
                   absl::StatusOr<std::string> seed) {
  PRIMEAP_RETURN_IF_ERROR(seed.status());
  Parameters parameters;
  ModuliParameters set;
  PRIMEAP_RETURN_IF_ERROR(
      ForEachParameter(texts, [&](const char* name, const char* value) {
        return FindField(ModuliFields(), name)
                   ? SetField(ModuliFields(), name, value, &set)
                   : SetField(ParameterFields(), name, value, &parameters);
      }));
  PRIMEAP_ASSIGN_OR_RETURN(
      ModuliWalk walk, ModuliWalk::Create(parameters, std::move(set), *seed, {},
                                          Kernel::kAuto, context.checkpoint()));
  PRIMEAP_RETURN_IF_ERROR(
      FinishModuli(walk, context, {.result_bytes = 1, .deliver = {}}));

  const auto plan = std::make_shared<Plan>(walk.generator().plan());
  auto table =
      std::make_unique<ResultTable>(plan, walk.moduli(), *std::move(seed));
  table->head.Add("plan", *plan);
  table->head.Add("bounds", walk.bounds());
  return table;
}

}  // namespace
}  // namespace primeap::c

primeap_code primeap_plan_new(primeap_context* context,
                              const char* const* parameters,
                              primeap_plan** plan) {
  return primeap::c::Make(context, plan, [&] {
    return primeap::c::MakePlan(*context, parameters);
  });
}

void primeap_plan_free(primeap_plan* plan) { delete plan; }

const primeap_table* primeap_plan_table(const primeap_plan* plan) {
  return plan == nullptr ? nullptr : &plan->table;
}

primeap_code primeap_generate(primeap_context* context,
                              const primeap_plan* plan, const char* seed,
                              size_t seed_size, uint64_t first_index,
                              size_t count, primeap_table** results) {
  namespace c = primeap::c;
  return c::Make(context, results, [&] {
    return c::MakeResultTable(primeap::GenerateAll, *context, plan,
                              c::ReadSeed(seed, seed_size), first_index, count);
  });
}

primeap_code primeap_generate_distinct(primeap_context* context,
                                       const primeap_plan* plan,
                                       const char* seed, size_t seed_size,
                                       uint64_t first_index, size_t count,
                                       primeap_table** triples) {
  namespace c = primeap::c;
  return c::Make(context, triples, [&] {
    return c::MakeResultTable(primeap::GenerateDistinct, *context, plan,
                              c::ReadSeed(seed, seed_size), first_index, count);
  });
}

primeap_code primeap_moduli(primeap_context* context,
                            const char* const* parameters, const char* seed,
                            size_t seed_size, primeap_table** triples) {
  namespace c = primeap::c;
  return c::Make(context, triples, [&] {
    return c::MakeModuli(*context, parameters, c::ReadSeed(seed, seed_size));
  });
}
