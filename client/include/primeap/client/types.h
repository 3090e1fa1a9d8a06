// The client's requests and answers: the messages of primeap.proto, with big
// integers in place of decimal strings. The comments there are the reference.

#ifndef PRIMEAP_CLIENT_TYPES_H_
#define PRIMEAP_CLIENT_TYPES_H_

#include <boost/multiprecision/gmp.hpp>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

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
};

struct Request {
  Parameters parameters = {};
  // UTF-8 text of at most 256 bytes. If it is empty, the client draws one.
  std::string seed = {};
  uint64_t first_index = 0;
  uint64_t count = 1;
  // Skips FAILs and repeats of a q, and goes on to later indexes until there
  // are `count` triples. OUT_OF_RANGE if the range seems to hold no more.
  bool distinct = false;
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
};

// p and q are prime, p divides q - 1, and omega has order p modulo q.
struct Triple {
  Integer p;
  Integer q;
  Integer omega;
  v1::Evidence p_evidence = v1::EVIDENCE_UNSPECIFIED;
  v1::Evidence q_evidence = v1::EVIDENCE_UNSPECIFIED;
  std::optional<Integer> two_adic_root = {};    // Set with two_adicity.
  std::optional<Integer> lifted_omega = {};     // Set with lift_power.
  std::optional<std::string> certificate = {};  // Set with certificate.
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

struct VerifyOptions {
  v1::Primality primality = v1::PRIMALITY_PROBABLE;
  std::optional<double> composite_probability = {};
};

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_TYPES_H_
