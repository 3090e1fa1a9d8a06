#include "core/proof/ecpp/square_roots.h"

#include <span>
#include <utility>

#include "core/kernels/rows.h"
#include "core/numbers/bits.h"
#include "core/numbers/modular.h"
#include "core/numbers/status_macros.h"

namespace primeap {

Integer LeastNonSquare(const Integer& n) {
  Integer g = 2;
  while (Jacobi(g, n) == 1) ++g;
  return g;
}

SquareRoots::SquareRoots(const Integer& n, const Arithmetic* arithmetic)
    : arithmetic_(*arithmetic),
      n_(n),
      twos_(lsb(Integer(n - 1))),
      unit_(twos_ == 1 ? Integer(n - 1) : Integer(0)) {}

absl::StatusOr<std::vector<Integer>> SquareRoots::Of(
    std::vector<Integer> squares) {
  for (Integer& square : squares) square = Mod(square, n_);
  // After its exponentiation, Tonelli and Shanks's method takes about twos^2 /
  // 4 products. The Lucas sequence takes two for each bit, whatever the twos.
  if (twos_ * twos_ > 8 * BitsOf(n_)) {
    for (Integer& square : squares) {
      PRIMEAP_ASSIGN_OR_RETURN(square, ByLucasSequence(square));
    }
    return squares;
  }

  const size_t count = squares.size();
  if (unit_ == 0) squares.push_back(LeastNonSquare(n_));
  const int bits = arithmetic_.bits();
  const auto repeated = [&](const Integer& x) {
    return RowsOf(std::vector(squares.size(), x), bits);
  };
  Rows powers(bits);  // Each is square^((d - 1) / 2).
  if (!arithmetic_.Power(repeated(n_), RowsOf(squares, bits),
                         repeated(n_ >> (twos_ + 1)), &powers, nullptr,
                         nullptr)) {
    return absl::CancelledError("cancelled");
  }
  if (unit_ == 0) {
    const Integer power = IntegerOfRow(powers, count);
    unit_ = power * power * squares[count] % n_;
    squares.pop_back();
  }
  for (size_t i = 0; i < count; ++i) {
    PRIMEAP_ASSIGN_OR_RETURN(
        squares[i], ByTonelliShanks(squares[i], IntegerOfRow(powers, i)));
  }
  return squares;
}

// root^2 = square * error throughout, and the error's order, a power of two,
// falls with each pass.
absl::StatusOr<Integer> SquareRoots::ByTonelliShanks(
    const Integer& square, const Integer& power) const {
  Integer root = square * power % n_;
  Integer error = root * power % n_;
  Integer unit = unit_;  // Of order 2^twos.
  for (int64_t twos = twos_; error != 1;) {
    PRIMEAP_RETURN_IF_STOPPED(arithmetic_.checkpoint());
    int64_t error_twos = 0;
    for (Integer x = error; x != 1; x = x * x % n_) {
      if (++error_twos >= twos) {
        return absl::InternalError("a square has no root: n is not prime");
      }
    }
    for (; twos > error_twos + 1; --twos) unit = unit * unit % n_;
    root = root * unit % n_;
    unit = unit * unit % n_;
    --twos;
    error = error * unit % n_;
  }
  return root;
}

// Mueller's method, for n = 1 modulo 4: if square t^2 - 4 is no square, the
// sequence with parameters square t^2 - 2 and 1 has V((n - 1) / 4) = t root.
absl::StatusOr<Integer> SquareRoots::ByLucasSequence(
    const Integer& square) const {
  Integer t = 1;
  while (Jacobi(square * t * t - 4, n_) != -1) ++t;
  PRIMEAP_ASSIGN_OR_RETURN(
      const LucasTerms terms,
      LucasMod(square * t * t - 2, 1, n_ >> 2, n_, arithmetic_.checkpoint()));
  return Integer(terms.v * InverseMod(t, n_) % n_);
}

}  // namespace primeap
