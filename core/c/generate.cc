// Plans, random triples and sets of moduli.

#include <algorithm>
#include <memory>
#include <utility>

#include "core/c/context.h"
#include "core/c/result_table.h"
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

// More pieces even out the threads' work; each has a small cost of its own.
constexpr size_t kPiecesPerThread = 8;

// A walk that keeps only some triples asks for at most this many indexes at a
// time for each thread, in batches of the generator.
constexpr size_t kBatchesPerStep = 4;

absl::StatusOr<std::string> ReadSeed(const char* seed, size_t size) {
  if (seed == nullptr) return RandomSeed();
  return size == 0 ? std::string(seed) : std::string(seed, size);
}

absl::Status CheckTableSize(const Plan& plan, size_t count) {
  const uint64_t number_bytes = (msb(plan.ranges().q_max) / 64 + 1) * 8;
  const uint64_t most =
      kMostTableBytes /
      (sizeof(Outcome) + (3 + plan.parameters().lift_power) * number_bytes);
  if (count <= most) return absl::OkStatus();
  return ToStatus({"count",
                   "is too large for one table; ask for the indexes in parts",
                   {{"count", static_cast<int64_t>(most)}}});
}

// As Generator::Generate, on the context's threads.
absl::StatusOr<Results> GenerateShared(primeap_context& context,
                                       const Generator& generator,
                                       uint64_t first_index, size_t count) {
  if (context.threads == 1 || count <= 1) {
    return generator.Generate(first_index, count, context.checkpoint);
  }
  PRIMEAP_RETURN_IF_ERROR(CheckIndexes(first_index, count));
  // No piece is less than a batch, unless a thread would then have none.
  const size_t size = std::max(
      count / (context.threads * kPiecesPerThread),
      std::min(generator.batch_size(), (count - 1) / context.threads + 1));
  std::vector<Results> pieces((count - 1) / size + 1);
  PRIMEAP_RETURN_IF_ERROR(
      context.Share(pieces.size(), [&](size_t i, const Checkpoint& checkpoint) {
        PRIMEAP_ASSIGN_OR_RETURN(
            pieces[i],
            generator.Generate(first_index + i * size,
                               std::min(size, count - i * size), checkpoint));
        return absl::OkStatus();
      }));
  Results results;
  for (Results& piece : pieces) {
    for (size_t i = 0; i < piece.size(); ++i) results.Append(piece, i);
    piece = {};
  }
  return results;
}

// The next results of a walk that would like `wanted` more.
absl::StatusOr<Results> WalkOn(primeap_context& context,
                               const Generator& generator, uint64_t next_index,
                               uint64_t wanted) {
  const uint64_t most =
      kBatchesPerStep * context.threads * generator.batch_size();
  return GenerateShared(context, generator, next_index,
                        std::min({wanted, most, kIndexEnd - next_index}));
}

absl::StatusOr<Results> GenerateDistinct(primeap_context& context,
                                         const Generator& generator,
                                         uint64_t index, size_t count) {
  PRIMEAP_RETURN_IF_ERROR(CheckIndexes(index, count));
  DistinctFilter filter(DistinctRuleFor(generator.plan()), count);
  Results kept;
  while (!filter.finished() && index < kIndexEnd) {
    PRIMEAP_ASSIGN_OR_RETURN(
        const Results results,
        WalkOn(context, generator, index,
               std::max(filter.missing(), filter.dry_run())));
    for (size_t i = 0; i < results.size() && !filter.finished(); ++i) {
      const Words q = results.outcome(i).failed_step ? Words() : results.q(i);
      if (filter.Keep(
              {reinterpret_cast<const char*>(q.data()), q.size_bytes()})) {
        kept.Append(results, i);
      }
    }
    index += results.size();
  }
  PRIMEAP_RETURN_IF_ERROR(filter.status());
  return kept;
}

TableOr MakeResultTable(decltype(GenerateShared) generate,
                        primeap_context& context, const primeap_plan* plan,
                        absl::StatusOr<std::string> seed, uint64_t first_index,
                        size_t count) {
  if (plan == nullptr) return MustNotBeNull("plan");
  PRIMEAP_RETURN_IF_ERROR(seed.status());
  PRIMEAP_RETURN_IF_ERROR(CheckTableSize(*plan->plan, count));
  PRIMEAP_ASSIGN_OR_RETURN(const Generator generator,
                           Generator::Create(*plan->plan, *seed));
  PRIMEAP_ASSIGN_OR_RETURN(Results results,
                           generate(context, generator, first_index, count));
  return std::make_unique<ResultTable>(plan->plan, std::move(results),
                                       *std::move(seed));
}

absl::StatusOr<std::unique_ptr<primeap_plan>> MakePlan(
    primeap_context& context, const char* const* texts) {
  PRIMEAP_ASSIGN_OR_RETURN(const Parameters parameters,
                           ReadParameters(ParameterFields(), texts));
  PRIMEAP_ASSIGN_OR_RETURN(Plan plan,
                           Plan::Create(parameters, {}, context.checkpoint));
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
                                          Kernel::kAuto, context.checkpoint));
  if (context.threads == 1) {
    PRIMEAP_RETURN_IF_ERROR(walk.Run(context.checkpoint));
  }
  while (!walk.finished()) {
    PRIMEAP_ASSIGN_OR_RETURN(
        const Results results,
        WalkOn(context, walk.generator(), walk.next_index(),
               std::max<uint64_t>(walk.max_size() - walk.moduli().size(),
                                  context.threads)));
    PRIMEAP_RETURN_IF_ERROR(walk.Take(results, context.checkpoint));
  }
  PRIMEAP_RETURN_IF_ERROR(walk.status());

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
    return c::MakeResultTable(c::GenerateShared, *context, plan,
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
    return c::MakeResultTable(c::GenerateDistinct, *context, plan,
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
