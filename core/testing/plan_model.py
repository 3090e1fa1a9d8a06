#!/usr/bin/env python3
"""Prints core/testdata/plans.jsonl, from the formulas of the manual.

It follows docs/guarantees.md and docs/failure.md, under their letters, and
shares no code with the planner. It reads the requests from the file that it is
given, so to add a case, append a line that has only "parameters".

    plan_model.py core/testdata/plans.jsonl > new.jsonl
"""

from __future__ import annotations

import json
import math
import sys
from decimal import Decimal, getcontext
from fractions import Fraction
from pathlib import Path
from typing import Any

getcontext().prec = 80
ZERO = Decimal(0)


def ln(x: int | Decimal) -> Decimal:
    return Decimal(x).ln()


def is_prime(n: int) -> bool:
    """By trial, which is quick enough for the ranges that are counted."""
    return n > 1 and all(n % d for d in range(2, math.isqrt(n) + 1))


def totient(n: int) -> int:
    phi, d = n, 2
    while n > 1:
        if n % d == 0:
            phi -= phi // d
            while n % d == 0:
                n //= d
        d += 1
    return phi


def primes_under_grh(lo: int, hi: int, s: int, phi: int) -> Decimal:
    """The sum of G over the halves of a range."""
    total = ZERO
    for _ in range(8):
        mid = max(lo, s, 16, hi // 2)
        if mid >= hi:
            break
        c, ratio = Decimal(mid * hi).sqrt(), Decimal(hi) / mid
        gain = ln(ratio) / 2 * (c.sqrt() - 2) / phi
        loss = ln(s) + ln(Decimal(hi) / (hi - mid)) + 3 * ratio.sqrt() / 2
        total += max(ZERO, c.sqrt() / ln(c) * (gain - loss))
        hi = mid
    return total


class Model:
    """A request with a given lambda, or with that fixed p or order."""

    def __init__(self, given: dict[str, Any], lam: int) -> None:
        self.given, self.lam = given, lam
        self.eps = Decimal(given.get("epsilon", 2.0**-40))
        self.attempts: int = given.get("max_attempts", 1)
        self.fixed = "p" in given or "order" in given
        self.p_min = lam if self.fixed else lam + 1
        self.p_max = lam if self.fixed else 2 * lam - 1
        self.q_min = int(given.get("q_min", 0))
        self.q_max = int(given.get("q_max", lam**6))
        if "q_bits" in given:
            self.q_min = 2 ** (given["q_bits"] - 1)
            self.q_max = 2 * self.q_min - 1
        self.t: int = given.get("two_adicity", 1)
        if "order" in given and (lam % 2 == 0 or lam == 1 and self.q_min < 3):
            self.t = 0
        self.s = self.p_max << self.t
        self.ln_q, self.ln_lam = ln(self.q_max), ln(max(self.p_min - 1, 21))
        self.a = (self.q_max - max(self.q_min, 2) + 1) // self.s

        self.k1 = math.ceil(5 * ln(4 / self.eps) * self.ln_lam / 6)
        self.k2 = math.ceil(2 * ln(4 / self.eps) * self.ln_q)
        miss = Fraction(1, self.p_min)
        if self.fixed:
            miss = 1 - Fraction(totient(lam), lam)
        self.k3 = 0
        while self.p_min > 2 and miss**self.k3 > Fraction(self.eps) / 4:
            self.k3 += 1
        # The chance that step 1 or step 3 fails.
        self.others = ZERO
        if self.k3:
            share = Decimal(miss.numerator) / miss.denominator
            self.others = share**self.k3
        if not self.fixed:
            self.others += (-6 * self.k1 / (5 * self.ln_lam)).exp()
        self.f = self.others + (-self.k2 / (2 * self.ln_q)).exp()

    def candidates(self) -> range:
        first = max(1, -((1 - self.q_min) // self.s)) * self.s + 1
        return range(first, self.q_max + 1, self.s)

    def exact_count(self) -> int | None:
        if not self.fixed or self.a >= 2**16:
            return None
        return sum(map(is_prime, self.candidates()))

    def small_modulus_count(self) -> Decimal:
        hi, below = self.q_max, max(self.q_min, 2) - 1
        m = self.s // 2 if self.s % 4 == 2 else self.s
        if self.fixed and m == 1:
            above = hi / ln(hi) * (1 + 1 / (2 * ln(hi)))
            if below < 2:
                return above - (self.s - 1)
            return above - below / ln(below) * (1 + 3 / (2 * ln(below)))
        a = max(below, 8 * 10**9)
        if not self.fixed or m > 10**5 or a >= hi:
            return ZERO
        error = (hi / ln(hi) + a / ln(a)) / 160
        return (Decimal(hi - a) / totient(m) - error) / ln(hi)

    def bad(self) -> Decimal | None:
        """B, where it is available."""
        q, lam = Decimal(self.q_max), self.lam
        half = 2 * self.q_min == self.q_max + 1
        if self.fixed or self.t != 1 or q < 4 * lam**2:
            return None
        if self.q_min > 2 and not half:
            return None
        s = (
            14 * q / lam
            + 8 * lam * q.sqrt()
            + 15 * q ** (Decimal(2) / 3) * Decimal(2 * lam).sqrt()
            + 4 * q ** (Decimal(5) / 6) * ln(2)
        ) * (Decimal("122.77") * self.ln_q ** Decimal("3.5"))
        return (40 if half else Decimal(20) / 3) * s * self.ln_q * ln(lam) / q

    def estimate(self) -> Decimal:
        empty = (-self.a / self.ln_q).exp()
        if self.fixed:
            return self.f**self.attempts + empty
        return (self.f + empty) ** self.attempts

    def rules_failure(self) -> tuple[Decimal, str]:
        bad = self.bad()
        if bad is not None and bad <= self.eps / 4:
            return (self.f + bad) ** self.attempts, "proven"
        return self.estimate(), "heuristic"

    def failure(self) -> tuple[Decimal, str]:
        terms = self.candidates()
        n = (terms.stop - 1 - terms.start) // self.s + 1
        if (count := self.exact_count()) is not None:
            no_q = (1 - Decimal(count) / n) ** self.k2
            return (no_q + self.others) ** self.attempts, "proven"
        theorems = []
        if (primes := self.small_modulus_count()) > 0:
            no_q = (-self.k2 * primes / n).exp()
            theorems.append((no_q + self.others, "proven"))
        if (bad := self.bad()) is not None:
            theorems.append((self.f + bad, "proven"))
        phi = totient(self.s) if self.fixed else self.s // 2
        share = primes_under_grh(self.q_min, self.q_max, self.s, phi) / (
            Decimal(self.q_max - self.q_min) / self.s + 1
        )
        theorems.append(((-self.k2 * share).exp() + self.others, "grh"))
        for chance, basis in theorems:
            if chance**self.attempts <= self.eps:
                return chance**self.attempts, basis
        return self.estimate(), "heuristic"

    def hits(self) -> dict[str, Decimal]:
        """The bounds on meeting a given q or p."""
        given_p = Decimal(1)
        if self.a:
            given_p = Decimal(self.attempts * self.k2) / self.a
        if (primes := self.exact_count() or self.small_modulus_count()) > 0:
            given_p = min(given_p, 1 / Decimal(primes))
        h = given_p
        n = Decimal(1)
        if not self.fixed and self.lam >= 21:
            n = 3 * self.lam / (5 * self.ln_lam)
        if not self.fixed and self.a:
            h *= int(self.ln_q / ln(self.p_min)) / n
        least = max(self.q_min, (self.p_min << min(self.t, 1)) + 1)
        of_k = most_factors(self.given["k_bits"], least)
        hits = {"same_q": h, "q_divides": of_k * h}
        hits["q_divides_given_p"] = of_k * given_p
        if "d_bits" in self.given:
            of_d = most_factors(self.given["d_bits"], self.p_min)
            hits["p_divides"] = of_d * self.attempts / n
        return hits


def most_factors(bits: int, least: int) -> int:
    if least.bit_count() == 1:
        return bits // (least.bit_length() - 1)
    return int(bits * ln(2) / ln(least))


def model_of(given: dict[str, Any]) -> Model:
    for name in ("p", "order", "lambda_bound"):
        if name in given:
            return Model(given, int(given[name]))
    if "p_bits" in given:
        return Model(given, 2 ** (given["p_bits"] - 1))
    if given.get("rule") == "tight":
        model = Model(given, 32)
        while model.rules_failure()[1] != "proven":
            model = Model(given, 2 * model.lam)
        return model
    epsilon = Fraction(given.get("epsilon", 2.0**-40))
    return Model(given, math.ceil(2**58 / epsilon**2))


def reported(chance: Decimal) -> float:
    return max(float(min(chance, Decimal(1))), sys.float_info.min)


def case_of(given: dict[str, Any]) -> dict[str, Any]:
    model = model_of(given)
    case: dict[str, Any] = {"parameters": given}
    for name in ("p_min", "p_max", "q_min", "q_max"):
        case[name] = str(getattr(model, name))
    case["budget"] = [model.k1, model.k2, model.k3]
    failure, basis = model.failure()
    case["failure"] = reported(failure)
    case["failure_is_proven"] = basis == "proven"
    case["failure_basis"] = basis
    case["rules_failure"] = reported(model.rules_failure()[0])
    case.update({name: reported(x) for name, x in model.hits().items()})
    return case


if __name__ == "__main__":
    for line in Path(sys.argv[1]).read_text().splitlines():
        print(json.dumps(case_of(json.loads(line)["parameters"])))
