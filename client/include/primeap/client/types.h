// The client's requests and answers: the messages of primeap.proto, with big
// integers in place of decimal strings. The comments there are the reference.

#ifndef PRIMEAP_CLIENT_TYPES_H_
#define PRIMEAP_CLIENT_TYPES_H_

#include <boost/multiprecision/gmp.hpp>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "primeap/refusal.h"
#include "primeap/v1/primeap.pb.h"

namespace primeap::client {

using Integer = boost::multiprecision::mpz_int;

// The defaults give the paper's rule at epsilon = 2^-40.
struct Parameters {
  std::optional<double> epsilon = {};

  // The range of p: at most one of these.
  std::optional<v1::Rule> rule = {};
  std::optional<Integer> lambda_bound = {};
  std::optional<uint32_t> p_bits = {};
  std::optional<Integer> p = {};

  // The range of q: at most one of these.
  std::optional<uint32_t> q_exponent = {};
  std::optional<uint32_t> q_bits = {};
  std::optional<Integer> q_max = {};

  uint32_t max_attempts = 1;

  uint64_t k_bits = 0;
  std::optional<double> mu = {};
  uint64_t d_bits = 0;
  std::optional<double> nu = {};

  v1::Primality primality = v1::PRIMALITY_PROBABLE;
  std::optional<double> composite_probability = {};

  uint32_t two_adicity = 0;
  uint32_t lift_power = 0;
  bool certificate = false;

  std::optional<Integer> order = {};  // Any order, in place of the range of p.
  std::optional<Integer> q_min = {};  // Needs q_max.
  std::optional<v1::Root> root = {};  // Default: a random omega.

  // q = q_residue modulo q_modulus. Set both or neither.
  std::optional<Integer> q_residue = {};
  std::optional<Integer> q_modulus = {};
  bool safe = false;  // p = (q - 1) / 2, in place of the range of p.
};

struct Request {
  Parameters parameters = {};
  // UTF-8 text of at most 256 bytes. If it is empty, the client draws one.
  std::string seed = {};
  uint64_t first_index = 0;
  uint64_t count = 1;
  // Skips FAILs and repeats of a q, and goes on to later indexes until there
  // are `count` triples. OUT_OF_RANGE if no more exist, or none is found.
  bool distinct = false;
};

// The primes of a range that are 1 modulo `order`, and meet any congruence, in
// sequence.
struct ListRequest {
  std::optional<Integer> order = {};  // Default 1: all primes.

  // The range: q_bits, or from q_min to q_max. With `count`, the end at which
  // the walk starts is enough.
  std::optional<uint32_t> q_bits = {};
  std::optional<Integer> q_min = {};
  std::optional<Integer> q_max = {};

  // The sequence is ascending, unless one of these is set.
  bool descending = false;
  std::optional<Integer> near = {};

  std::optional<uint64_t> count = {};  // At most this many. Default: all.
  std::optional<v1::Root> root = {};   // Adds omega.

  v1::Primality primality = v1::PRIMALITY_PROBABLE;
  std::optional<double> composite_probability = {};
  bool certificate = false;

  std::optional<Integer> after = {};  // Starts with the prime that follows.

  // As in Parameters. The order of a safe prime q is (q - 1) / 2.
  std::optional<Integer> q_residue = {};
  std::optional<Integer> q_modulus = {};
  bool safe = false;
};

// A root of unity that the prime q and its order alone determine.
struct RootRequest {
  Integer q;
  Integer order = 0;  // 0 means q - 1, which asks for a primitive root.
  v1::Root root = v1::ROOT_LEAST;
  v1::Primality primality = v1::PRIMALITY_PROBABLE;
  std::optional<double> composite_probability = {};
  std::vector<Integer> factors = {};  // Divisors of q - 1, if it is hard.
};

// Triples whose q all differ, and have a product of at least 2^product_bits.
struct ModuliRequest {
  Parameters parameters = {};
  std::string seed = {};  // As in Request.
  uint64_t product_bits = 0;
  std::vector<Integer> avoid = {};  // No q divides one of these.
  bool shared_p = false;
};

// An upper bound on a probability.
struct Bound {
  double at_most = 1;
  v1::Basis basis = v1::BASIS_UNSPECIFIED;
};

// A number of draws for each of the three steps.
struct Draws {
  uint32_t p = 0;
  uint32_t q = 0;
  uint32_t omega = 0;
};

// What one index takes, roughly.
struct Cost {
  double seconds = 0;  // On one core.
  uint64_t bytes = 0;
};

// The ranges and budgets of a request, and what they guarantee for one index.
struct Plan {
  Integer p_min;
  Integer p_max;
  Integer q_min;
  Integer q_max;
  double epsilon = 0;
  Draws budget;
  uint32_t max_attempts = 0;
  uint32_t stream_format = 0;
  bool theorem1_applies = false;
  bool theorem2_applies = false;
  Bound failure;
  Bound p_bias;
  Bound composite;
  Bound same_q;
  std::optional<Bound> q_divides;  // Set with k_bits.
  std::optional<Bound> p_divides;  // Set with d_bits.
  std::optional<Integer> order = {};
  std::optional<Bound> q_divides_given_p = {};  // Set with k_bits.
  std::optional<Refusal> warning = {};  // Set if `failure` is above epsilon.
  std::optional<Cost> cost = {};        // Set by servers from version 0.3.0.
  // Set with a congruence or `safe`: the one class in which q must lie.
  std::optional<Integer> q_residue = {};
  std::optional<Integer> q_modulus = {};
};

// p and q are prime, p divides q - 1, and omega has order p modulo q. If
// `order` is set, it takes the place of p, which is 0, and need not be prime.
struct Triple {
  Integer p;
  Integer q;
  Integer omega;
  v1::Evidence p_evidence = v1::EVIDENCE_UNSPECIFIED;
  v1::Evidence q_evidence = v1::EVIDENCE_UNSPECIFIED;
  std::optional<Integer> two_adic_root = {};    // Set with two_adicity.
  std::optional<Integer> lifted_omega = {};     // Set with lift_power.
  std::optional<std::string> certificate = {};  // Set with certificate.
  std::optional<Integer> order = {};
  std::optional<Integer> generator = {};  // Set with ROOT_GENERATOR.
};

// The paper's FAIL.
struct Failure {
  v1::Step step = v1::STEP_UNSPECIFIED;
  std::string advice;
};

// What one index gave: exactly one of `triple` and `failure`.
struct Result {
  uint64_t index = 0;
  std::optional<Triple> triple;
  std::optional<Failure> failure;
  Draws draws;  // Of the last attempt.
  uint32_t attempts = 0;
};

struct Batch {
  std::string seed;  // Replays these results.
  Plan plan;
  std::vector<Result> results;  // In index order.
};

// Consecutive primes of a list, each with its `order`. Their omega is 0 unless
// a root was asked for.
struct PrimeBatch {
  Bound composite;  // For any one of them.
  std::vector<Triple> primes;
};

struct FoundRoot {
  Triple triple;
  Bound composite;
};

// What is guaranteed of a whole set of moduli.
struct SetBounds {
  uint64_t max_indexes = 0;
  Bound failure;
  Bound composite;
  std::optional<Bound> q_divides;  // Set with k_bits.
  std::optional<Bound> p_divides;  // Set with d_bits.
};

struct Moduli {
  std::string seed;  // Replays them.
  Plan plan;
  SetBounds bounds;
  std::vector<Result> results;  // Each has a triple.
};

// That q is prime, and whatever else is set.
struct Claim {
  std::optional<Integer> q = {};  // May be left to the certificate.
  // At most one of these: a prime, or any number, that divides q - 1.
  std::optional<Integer> p = {};
  std::optional<Integer> order = {};
  // Has that order. With `safe` and no order, it is a Diffie-Hellman g.
  std::optional<Integer> omega = {};
  bool safe = false;                      // (q - 1) / 2 is prime too.
  std::optional<Integer> generator = {};  // Is a primitive root.
  std::optional<std::string> certificate = {};
  std::optional<Integer> two_adic_root = {};
  std::optional<Integer> lifted_omega = {};
};

struct VerifyOptions {
  v1::Primality primality = v1::PRIMALITY_PROBABLE;
  std::optional<double> composite_probability = {};
  // Also checks the two_adic_root, lifted_omega, generator and certificate of
  // each triple that has them.
  bool check_extras = false;
  // Proves each valid triple, and adds the certificate to its verdict.
  bool certificate = false;
  // Each divides some q - 1. With any, all the claims go in one call.
  std::vector<Integer> factors = {};
};

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_TYPES_H_
