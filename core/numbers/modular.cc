#include "core/numbers/modular.h"

#include <algorithm>
#include <vector>

#include "core/numbers/bits.h"
#include "core/numbers/status_macros.h"

namespace primeap {
namespace {

// GMP's own power is a third faster than ours, but cannot be interrupted. It
// gets those whose exponent's bits, times the square of the modulus's words,
// come to at most this: a full power at 2,048 bits, or about 2 ms.
constexpr int64_t kUninterruptedPowerWork = int64_t{2048} * 32 * 32;

// A wider window saves multiplications, but doubles the table of powers.
int PowerWindowWidth(int64_t exponent_bits, int64_t words) {
  return exponent_bits < 64 || words > 512 ? 2 : exponent_bits < 1024 ? 4 : 6;
}

}  // namespace

SlidingWindows::SlidingWindows(const Integer* exponent, int width)
    : exponent_(*exponent), width_(width), left_(BitsOf(*exponent)) {}

SlidingWindows::Window SlidingWindows::Next() {
  const int64_t start = left_;
  while (left_ > 0 && !bit_test(exponent_, left_ - 1)) --left_;
  int64_t low = std::max<int64_t>(left_ - width_, 0);
  while (low < left_ && !bit_test(exponent_, low)) ++low;
  uint32_t digit = 0;
  while (left_ > low) digit = 2 * digit + bit_test(exponent_, --left_);
  return {start - left_, digit};
}

absl::StatusOr<Integer> PowerMod(const Integer& base, const Integer& exponent,
                                 const Integer& n,
                                 const Checkpoint& checkpoint) {
  PRIMEAP_RETURN_IF_STOPPED(checkpoint);
  const auto words = static_cast<int64_t>(mpz_size(Mpz(n)));
  Integer x;
  if (exponent == 0 ||
      BitsOf(exponent) * words * words <= kUninterruptedPowerWork) {
    mpz_powm(Mpz(x), Mpz(base), Mpz(exponent), Mpz(n));
    return x;
  }

  Integer product;
  const auto multiply_by = [&](const Integer& factor) {
    PRIMEAP_RETURN_IF_STOPPED(checkpoint);
    product = x * factor;
    x = product % n;
    return absl::OkStatus();
  };
  const int width = PowerWindowWidth(BitsOf(exponent), words);
  x = Mod(base, n);
  std::vector<Integer> odd_powers = {x};
  const Integer square = x * x % n;
  while (odd_powers.size() < size_t{1} << (width - 1)) {
    PRIMEAP_RETURN_IF_ERROR(multiply_by(square));
    odd_powers.push_back(x);
  }

  SlidingWindows windows(&exponent, width);
  x = odd_powers[windows.Next().digit / 2];
  while (!windows.done()) {
    const auto [shift, digit] = windows.Next();
    for (int64_t i = 0; i < shift; ++i) PRIMEAP_RETURN_IF_ERROR(multiply_by(x));
    if (digit != 0) PRIMEAP_RETURN_IF_ERROR(multiply_by(odd_powers[digit / 2]));
  }
  return x;
}

// From k to 2k or 2k + 1, by V(2k) = V(k)^2 - 2 b^k and
// V(2k + 1) = V(k) V(k + 1) - a b^k.
absl::StatusOr<LucasTerms> LucasMod(const Integer& a, const Integer& b,
                                    const Integer& k, const Integer& n,
                                    const Checkpoint& checkpoint) {
  Integer v = 2;
  Integer next = a;
  Integer b_power = 1;
  for (int64_t bit = BitsOf(k) - 1; bit >= 0; --bit) {
    PRIMEAP_RETURN_IF_STOPPED(checkpoint);
    Integer odd_term = (v * next - a * b_power) % n;
    if (bit_test(k, bit)) {
      const Integer next_power = b_power * b;
      next = (next * next - 2 * next_power) % n;
      v = std::move(odd_term);
      b_power = b_power * next_power % n;
    } else {
      v = (v * v - 2 * b_power) % n;
      next = std::move(odd_term);
      b_power = b_power * b_power % n;
    }
  }
  return LucasTerms{Mod(v, n), Mod(next, n), Mod(b_power, n)};
}

}  // namespace primeap
