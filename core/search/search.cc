// The steps are numbered as in the proof of Theorem 1 of Giorgi, Grenet, Perret
// du Cray and Roche, "Random primes in arithmetic progressions".

#include "core/search/search.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/numbers/words.h"
#include "core/primality/exact.h"
#include "core/progression/draws.h"

namespace primeap {

Search::PrimeSearch::PrimeSearch(int bits, Kernel kernel, Primality mode,
                                 const Checkpoint* checkpoint)
    : arithmetic(kernel, bits, checkpoint),
      sampler(bits, arithmetic.routines()),
      screen(&arithmetic),
      test(&arithmetic, {mode}),
      values(bits) {}

SearchShape::SearchShape(const Plan& plan, Kernel kernel)
    : p_bits(PBits(plan.ranges())),
      q_bits(QBits(plan.ranges())),
      cofactor_bits(q_bits - static_cast<int>(msb(plan.ranges().p_min))),
      mode(plan.parameters().primality),
      kernel(kernel) {}

Search::Search(const SearchShape& shape)
    : shape_(shape),
      p_(shape.p_bits, shape.kernel, shape.mode, &checkpoint_),
      q_(shape.q_bits, shape.kernel, shape.mode, &checkpoint_),
      root_(&q_.arithmetic, shape.p_bits, shape.cofactor_bits),
      omega_(shape.q_bits) {}

absl::Status Search::Begin(const Plan* plan, const StreamKey& key,
                           const Checkpoint* checkpoint) {
  plan_ = plan;
  checkpoint_ = [checkpoint] { return MayContinue(*checkpoint); };
  for (PrimalityTest* test : {&p_.test, &q_.test}) {
    test->set_policy(
        PolicyOf(shape_.mode, 0, shape_.kernel,
                 plan->parameters().certificate ? &kept_proofs_ : nullptr));
  }
  return cipher_.SetKey(key);
}

bool Search::Run(uint64_t first_index, size_t count) {
  kept_proofs_.KeepOnly(plan_->fixed_order().primes);
  for (Rows* rows : {&p_.values, &q_.values, &omega_}) rows->Resize(count);
  outcomes_.resize(count);
  draws_.resize(count);
  roots_.resize(count);
  is_prime_.resize(count);
  Slots failed(count);
  std::iota(failed.begin(), failed.end(), 0);

  // The paper makes one attempt; a caller may allow more.
  const uint32_t attempts = plan_->parameters().max_attempts;
  for (uint32_t attempt = 0; attempt < attempts && !failed.empty(); ++attempt) {
    streams_ = {&cipher_, first_index, static_cast<uint8_t>(attempt)};
    for (const Slot slot : failed) {
      static constexpr Outcome kBlank;
      outcomes_[slot] = kBlank;
      outcomes_[slot].index = first_index + slot;
      outcomes_[slot].attempts = attempt + 1;
    }
    Slots slots = failed;
    if (!FindP(slots) || !FindQAndOmega(std::move(slots))) return false;
    std::erase_if(failed,
                  [&](Slot slot) { return !outcomes_[slot].failed_step; });
  }

  for (const Slot slot : failed) {
    for (Rows* rows : {&p_.values, &q_.values, &omega_}) {
      std::fill_n((*rows)[slot], rows->width(), 0);
    }
  }
  return true;
}

// Step 1: draw odd integers from (lambda, 2 lambda) until one is prime. A fixed
// p, or any other order, counts as one draw, and so does the p of a safe prime.
bool Search::FindP(Slots& slots) {
  if (plan_->ranges().safe) {
    for (const Slot slot : slots) outcomes_[slot].draws.p = 1;
    return true;
  }
  if (const auto evidence = plan_->fixed_p_evidence()) {
    for (const Slot slot : slots) {
      StoreMpz(plan_->ranges().p_min.backend().data(), p_.values[slot],
               p_.values.width());
      outcomes_[slot].draws.p = 1;
      outcomes_[slot].p_evidence = *evidence;
    }
    return true;
  }

  p_.sampler.Start(streams_, Stage::kP, outcomes_.size(), plan_->budget().p,
                   /*repeats=*/false);
  SetOddNumbers(plan_->ranges(), slots, p_.sampler.terms());
  for (Slots open = slots; !open.empty();) {
    if (!NextCandidates(p_, Step::kP, open) ||
        !p_.test.Run(p_.values, open, plan_->rounds().p, streams_,
                     Stage::kBasesForP, is_prime_)) {
      return false;
    }
    for (const Slot slot : open) {
      outcomes_[slot].p_evidence = p_.test.MethodFor(p_.values[slot]);
    }
    std::erase_if(open, [&](Slot slot) { return is_prime_[slot]; });
  }
  std::erase_if(slots, [&](Slot slot) {
    return outcomes_[slot].failed_step.has_value();
  });
  return true;
}

// Step 2: draw even a until q = a p + 1 is prime. The paper lets a reach
// lambda^5, which takes q past lambda^6; here a stops where q_max does. In
// general, q is drawn from any progression.
//
// Step 3: draw zeta until omega = zeta^((q - 1) / p) has order p, which for a
// prime p means that it is not 1. The paper does this once q is proved prime;
// here it comes first, as most of that proof.
bool Search::FindQAndOmega(Slots slots) {
  q_.sampler.Start(streams_, Stage::kQ, outcomes_.size(), plan_->budget().q,
                   /*repeats=*/false);
  SetCandidatesForQ(plan_->ranges(), p_.values, slots, q_.sampler.terms());
  while (!slots.empty()) {
    if (!NextCandidates(q_, Step::kQ, slots)) return false;
    Slots with_p;
    if (plan_->ranges().safe && !TestHalves(with_p = slots)) return false;
    const Slots& rooted = plan_->ranges().safe ? with_p : slots;
    if (!root_.Run(*plan_, p_.values, q_.values, rooted, streams_, omega_,
                   roots_) ||
        !DecideQ(rooted)) {
      return false;
    }
    for (const Slot slot : slots) {
      if (is_prime_[slot] == 0) continue;
      outcomes_[slot].draws.omega = roots_[slot].draws;
      if (roots_[slot].witness == Witness::kNoRoot) {
        outcomes_[slot].failed_step = Step::kOmega;
      }
    }
    std::erase_if(slots, [&](Slot slot) { return is_prime_[slot]; });
  }
  return true;
}

// A slot comes back only after a pseudoprime, so replaying its stream is cheap.
bool Search::NextCandidates(PrimeSearch& prime, Step step, Slots& slots) {
  const auto counter = step == Step::kP ? &Draws::p : &Draws::q;
  for (const Slot slot : slots) {
    prime.sampler.Open(slot, outcomes_[slot].draws.*counter);
  }
  const Ranges& ranges = plan_->ranges();
  const Candidates candidates = {
      .are_safe = ranges.safe,
      .have_evens = ranges.q_class
                        ? lsb(ranges.q_class->modulus) < (ranges.safe ? 2U : 1U)
                        : ranges.t == 0 && ranges.p_min == 1};
  if (!prime.screen.Run(prime.sampler, slots, candidates, prime.values,
                        draws_)) {
    return false;
  }
  for (const Slot slot : slots) {
    Outcome& outcome = outcomes_[slot];
    outcome.draws.*counter = draws_[slot];
    if (draws_[slot] != 0) continue;
    outcome.failed_step = step;
    if (prime.sampler.HasTerms(slot)) {
      outcome.draws.*counter = plan_->budget().*counter;
    }
  }
  std::erase_if(slots, [&](Slot slot) { return draws_[slot] == 0; });
  return true;
}

bool Search::TestHalves(Slots& slots) {
  for (const Slot slot : slots) {
    const Integer half = IntegerOfRow(q_.values, slot) >> 1;
    StoreMpz(Mpz(half), p_.values[slot], p_.values.width());
    outcomes_[slot].p_evidence = p_.test.MethodFor(p_.values[slot]);
  }
  if (!p_.test.Run(p_.values, slots, plan_->rounds().p, streams_,
                   Stage::kBasesForP, is_prime_)) {
    return false;
  }
  std::erase_if(slots, [&](Slot slot) { return is_prime_[slot] == 0; });
  return true;
}

bool Search::DecideQ(const Slots& slots) {
  const Rounds& rounds = plan_->rounds();
  Slots with_root;
  Slots without_root;
  for (const Slot slot : slots) {
    const auto [next, evidence] =
        q_.test.WeighRoot(roots_[slot].witness, p_.values, q_.values, slot);
    outcomes_[slot].q_evidence = evidence;
    is_prime_[slot] = next != RootRuling::kComposite;
    if (next == RootRuling::kTestWithRoot &&
        outcomes_[slot].draws.q <= rounds.last_early_draw) {
      with_root.push_back(slot);
    } else if (next == RootRuling::kTestWithRoot ||
               next == RootRuling::kTestWithoutRoot) {
      without_root.push_back(slot);
    }
  }
  return q_.test.Run(q_.values, with_root, rounds.q_with_root, streams_,
                     Stage::kBasesForQ, is_prime_) &&
         q_.test.Run(q_.values, without_root, rounds.q_without_root, streams_,
                     Stage::kBasesForQ, is_prime_);
}

}  // namespace primeap
