#include "core/proof/ecpp/discriminants.h"

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <map>
#include <memory>
#include <numeric>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "core/numbers/status_macros.h"
#include "core/proof/ecpp/tuning.h"

namespace primeap {
namespace {

// For each size up to `most`, the reduced forms a x^2 + b x y + c y^2 with
// 4 a c - b^2 = size. For a fundamental discriminant that is the class number.
absl::StatusOr<std::vector<uint16_t>> CountReducedForms(
    int32_t most, const Checkpoint& checkpoint) {
  std::vector<uint16_t> counts(most + 1);
  for (int32_t a = 1; 3 * a * a <= most; ++a) {
    PRIMEAP_RETURN_IF_STOPPED(checkpoint);
    for (int32_t b = 0; b <= a; ++b) {
      // -b gives another reduced form, unless b = 0, b = a or a = c.
      const int forms = b == 0 || b == a ? 1 : 2;
      int32_t size = 4 * a * a - b * b;
      if (size <= most) ++counts[size];
      for (size += 4 * a; size <= most; size += 4 * a) counts[size] += forms;
    }
  }
  return counts;
}

// At i, a prime factor of 2 i + 1 <= most, or 0 if that is prime.
std::vector<uint16_t> FactorsOfOddNumbers(int32_t most) {
  std::vector<uint16_t> factors(most / 2 + 1);
  for (int32_t l = 3; l * l <= most; l += 2) {
    if (factors[l / 2] != 0) continue;
    for (int32_t m = l * l; m <= most; m += 2 * l) factors[m / 2] = l;
  }
  return factors;
}

// Nothing unless -size is a fundamental discriminant.
std::optional<Discriminant> FactorDiscriminant(
    int32_t size, int class_number, std::span<const uint16_t> odd_factors) {
  if (size % 4 != 3 && size % 16 != 4 && size % 16 != 8) return std::nullopt;
  Discriminant d = {-size, 0, 0, {}, 0};
  int32_t even_part = -size;
  int32_t rest = size / (size & -size);
  while (rest > 1) {
    const int32_t l = odd_factors[rest / 2] != 0 ? odd_factors[rest / 2] : rest;
    rest /= l;
    if (rest % l == 0) return std::nullopt;
    d.primes[d.count] = l % 4 == 1 ? l : -l;
    even_part /= d.primes[d.count++];
  }
  if (even_part != 1) d.primes[d.count++] = even_part;
  d.degree = class_number >> (d.count - 1);
  return d;
}

absl::StatusOr<std::vector<Discriminant>> ListTier(
    int tier, const Checkpoint& checkpoint) {
  const DiscriminantTier limits = kDiscriminantTiers[tier];
  const DiscriminantTier before =
      tier > 0 ? kDiscriminantTiers[tier - 1] : DiscriminantTier{0, 0};
  PRIMEAP_ASSIGN_OR_RETURN(const std::vector<uint16_t> class_numbers,
                           CountReducedForms(limits.most_size, checkpoint));
  const std::vector<uint16_t> odd_factors =
      FactorsOfOddNumbers(limits.most_size);
  std::multimap<int64_t, Discriminant> by_cost;
  for (int32_t size = 3; size <= limits.most_size; ++size) {
    if (size % 1024 == 0) PRIMEAP_RETURN_IF_STOPPED(checkpoint);
    auto d = FactorDiscriminant(size, class_numbers[size], odd_factors);
    if (!d || d->degree > limits.most_degree) continue;
    if (size <= before.most_size && d->degree <= before.most_degree) continue;
    int32_t largest = 0;
    for (const int32_t l : d->factors()) {
      largest = std::max(largest, std::abs(l));
    }
    d->cost = DiscriminantCost(*d, largest);
    by_cost.emplace(d->cost, *d);
  }
  std::vector<Discriminant> list;
  list.reserve(by_cost.size());
  for (; !by_cost.empty(); by_cost.erase(by_cost.begin())) {
    if (list.size() % 1024 == 0) PRIMEAP_RETURN_IF_STOPPED(checkpoint);
    list.push_back(by_cost.begin()->second);
  }
  return list;
}

// The reduced form in the class of a x^2 + b x y + c y^2, of discriminant d.
QuadraticForm ReducedForm(int64_t a, int64_t b, int64_t d) {
  while (true) {
    b = a - ((a - b) % (2 * a) + 2 * a) % (2 * a);  // Into (-a, a].
    const int64_t c = (b * b - d) / (4 * a);
    if (a < c || (a == c && b >= 0)) {
      return {static_cast<int32_t>(a), static_cast<int32_t>(b),
              static_cast<int32_t>(c)};
    }
    a = c;
    b = -b;
  }
}

// Dirichlet's composition. Three congruences fix the product's b, and the forms
// are so small that a search for it will do.
QuadraticForm ComposeForms(const QuadraticForm& f, const QuadraticForm& g,
                           int64_t d) {
  const int64_t mean = (f.b + g.b) / 2;
  const int64_t common = std::gcd(std::gcd(f.a, g.a), mean);
  const int64_t a = f.a / common * (g.a / common);
  const int64_t target = (int64_t{f.b} * g.b + d) / 2;
  int64_t b = f.b;
  while ((b - g.b) % (2 * g.a / common) != 0 ||
         (mean * b - target) % (2 * a * common) != 0) {
    b += 2 * f.a / common;
  }
  return ReducedForm(a, b, d);
}

// The first is the group's identity.
std::vector<QuadraticForm> ReducedFormsOf(int32_t d) {
  std::vector<QuadraticForm> forms;
  for (int32_t b = d & 1; 3 * b * b <= -d; b += 2) {
    const int32_t ac = (b * b - d) / 4;
    for (int32_t a = std::max(b, 1); a * a <= ac; ++a) {
      if (ac % a != 0) continue;
      forms.push_back({a, b, ac / a});
      if (b != 0 && b != a && a * a != ac) forms.push_back({a, -b, ac / a});
    }
  }
  return forms;
}

// Extends the subgroup group.forms, by one prime index at a time, until it
// holds `form`.
absl::Status ExtendSubgroup(const QuadraticForm& form, int32_t d,
                            ClassGroup& group, std::set<QuadraticForm>& members,
                            const Checkpoint& checkpoint) {
  while (!members.contains(form)) {
    std::vector<QuadraticForm> powers = {form};
    while (!members.contains(powers.back())) {
      powers.push_back(ComposeForms(powers.back(), form, d));
    }
    size_t index = 2;
    while (powers.size() % index != 0) ++index;
    const QuadraticForm step = powers[powers.size() / index - 1];
    const size_t added = group.forms.size() * (index - 1);
    for (size_t i = 0; i < added; ++i) {
      PRIMEAP_RETURN_IF_STOPPED(checkpoint);
      group.forms.push_back(ComposeForms(group.forms[i], step, d));
      members.insert(group.forms.back());
    }
    group.indexes.push_back(static_cast<int>(index));
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::span<const Discriminant>> DiscriminantsOfTier(
    int tier, const Checkpoint& checkpoint) {
  using List = std::vector<Discriminant>;
  static std::atomic<const List*> kept[kDiscriminantTiers.size()];
  // A checkpoint may block, so no lock is held: threads that race each make the
  // list, and the first to finish keeps its own.
  if (kept[tier] == nullptr) {
    PRIMEAP_ASSIGN_OR_RETURN(List list, ListTier(tier, checkpoint));
    const List* const made = new List(std::move(list));
    const List* none = nullptr;
    if (!kept[tier].compare_exchange_strong(none, made)) delete made;
  }
  return std::span<const Discriminant>(*kept[tier]);
}

absl::StatusOr<ClassGroup> ClassGroupOf(int32_t d,
                                        const Checkpoint& checkpoint) {
  const std::vector<QuadraticForm> all = ReducedFormsOf(d);
  ClassGroup group = {{all[0]}, {}};
  std::set<QuadraticForm> members = {all[0]};
  for (const QuadraticForm& form : all) {
    PRIMEAP_RETURN_IF_STOPPED(checkpoint);
    PRIMEAP_RETURN_IF_ERROR(ExtendSubgroup(ComposeForms(form, form, d), d,
                                           group, members, checkpoint));
  }
  const size_t up_to_squares = group.indexes.size();
  for (const QuadraticForm& form : all) {
    PRIMEAP_RETURN_IF_ERROR(
        ExtendSubgroup(form, d, group, members, checkpoint));
  }
  group.indexes.resize(up_to_squares);
  return group;
}

}  // namespace primeap
