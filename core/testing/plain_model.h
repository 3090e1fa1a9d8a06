// For tests: stream format 1 as docs/stream-format.md words it, one draw at a
// time, on OpenSSL's counter mode and GMP's primality test. It shares no code
// with the search.

#ifndef PRIMEAP_CORE_TESTING_PLAIN_MODEL_H_
#define PRIMEAP_CORE_TESTING_PLAIN_MODEL_H_

#include <gmp.h>
#include <openssl/evp.h>
#include <openssl/sha.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <sstream>
#include <string>
#include <vector>

#include "primeap/plan.h"
#include "primeap/results.h"

namespace primeap {

inline bool IsPrimeByGmp(const Integer& n) {
  return mpz_probab_prime_p(n.backend().data(), 25) != 0;
}

struct PlainResult {
  std::optional<Triple> triple;
  std::optional<Step> failed_step;
  Draws draws;
  uint32_t attempts = 0;
};

class PlainModel {
 public:
  PlainModel(const Plan& plan, const std::string& seed) : plan_(plan) {
    const Ranges& r = plan.ranges();
    std::ostringstream text;
    text << "primeap/1 ";
    if (r.q_class) {
      if (r.safe) {
        text << "safe ";
      } else {
        text << "class " << r.p_min << " ";
      }
      text << r.q_min << " " << r.q_max << " " << r.q_class->residue << " "
           << r.q_class->modulus << " " << seed;
    } else {
      text << r.p_min << " " << r.p_max << " " << r.q_min << " " << r.q_max
           << " " << r.t << " " << seed;
    }
    SHA256(reinterpret_cast<const uint8_t*>(text.view().data()),
           text.view().size(), key_.data());
  }

  PlainResult At(uint64_t index) {
    PlainResult result;
    for (uint32_t attempt = 0;
         attempt < plan_.parameters().max_attempts && !result.triple;
         ++attempt) {
      result = Attempt(index, attempt);
      result.attempts = attempt + 1;
    }
    return result;
  }

 private:
  PlainResult Attempt(uint64_t index, int attempt) {
    const Ranges& r = plan_.ranges();
    PlainResult result;
    Triple triple;
    auto& [p, q, omega] = triple;

    result.failed_step = Step::kP;
    Begin(index, attempt, 0);
    const Integer odd = r.p_min | 1;
    const std::optional<Integer>& order = plan_.parameters().order;
    do {
      if (result.draws.p == plan_.budget().p) return result;
      ++result.draws.p;
      p = order ? *order : Integer(odd + 2 * Below(abs(r.p_max - odd) / 2 + 1));
    } while (!order && !r.safe && !IsPrimeByGmp(p));

    result.failed_step = Step::kQ;
    Begin(index, attempt, 1);
    const auto [a, s] = r.q_class.value_or(Progression{1, p << r.t});
    const Integer c = (std::max<Integer>(r.q_min, 2) - a + s - 1) / s;
    const Integer n = (r.q_max - a + s) / s - c;
    do {
      if (n <= 0 || result.draws.q == plan_.budget().q) return result;
      ++result.draws.q;
      q = s * (c + Below(n)) + a;
      if (r.safe) p = q / 2;
    } while (!IsPrimeByGmp(q) || (r.safe && !IsPrimeByGmp(p)));

    result.failed_step = Step::kOmega;
    Begin(index, attempt, 2);
    omega = p == 2 && !r.safe ? Integer(q - 1) : Integer(1);
    while (!HasOrder(omega, p, q)) {
      if (result.draws.omega == plan_.budget().omega) return result;
      ++result.draws.omega;
      omega = powm(Integer(1 + Below(q - 1)), Integer((q - 1) / p), q);
    }

    result.failed_step.reset();
    result.triple = triple;
    return result;
  }

  // For omega^m = 1. It factors m by trial, so m must be smooth but for one
  // prime.
  static bool HasOrder(const Integer& omega, const Integer& m,
                       const Integer& q) {
    Integer rest = m;
    for (Integer l = 2; rest > 1; ++l) {
      if (IsPrimeByGmp(rest)) l = rest;
      if (rest % l != 0) continue;
      if (powm(omega, Integer(m / l), q) == 1) return false;
      while (rest % l == 0) rest /= l;
    }
    return true;
  }

  void Begin(uint64_t index, int attempt, int stage) {
    std::array<uint8_t, 16> counter = {};
    for (int i = 0; i < 8; ++i) counter[i] = index >> (56 - 8 * i);
    counter[8] = attempt;
    counter[9] = stage;
    EVP_EncryptInit(stream_.get(), EVP_aes_256_ctr(), key_.data(),
                    counter.data());
  }

  Integer Below(const Integer& n) {
    const size_t w = n == 1 ? 0 : msb(Integer(n - 1)) + 1;
    while (true) {
      std::vector<uint8_t> bytes(8 * std::max<size_t>(1, (w + 63) / 64));
      int size = static_cast<int>(bytes.size());
      EVP_EncryptUpdate(stream_.get(), bytes.data(), &size, bytes.data(), size);
      Integer x;
      mpz_import(x.backend().data(), size, -1, 1, 0, 0, bytes.data());
      x %= Integer(1) << w;
      if (x < n) return x;
    }
  }

  Plan plan_;
  std::array<uint8_t, 32> key_;
  std::shared_ptr<EVP_CIPHER_CTX> stream_{EVP_CIPHER_CTX_new(),
                                          EVP_CIPHER_CTX_free};
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_TESTING_PLAIN_MODEL_H_
