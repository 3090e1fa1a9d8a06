"""What a Client and the plain functions both offer, written once."""

from __future__ import annotations

import abc
import operator
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from contextlib import closing
from typing import Any, Literal, SupportsIndex, overload

from . import _arguments, _chunks
from ._arguments import INDEX_END, BigInteger, Claim, Field, Parameter, Values
from ._arguments import checked, refused, seed_text, thread_count, whole
from ._chunks import Chunks, Generation
from ._digits import from_decimal
from ._records import Record, build, to_result
from .errors import InvalidArgumentError
from .results import Batch, Bound, Moduli, Plan, Root, SetBounds, Verdict
from .stream import Primes, Stream

# The head of a list of primes, and then its parts.
Listing = tuple[Record, Generator[Sequence[Any], None, None]]
# Gives the verdicts of one batch of claims.
Verifier = Callable[[_arguments.Claims], Iterable[Verdict]]


def _flattened(
    parts: Generator[Any, None, None]
) -> Generator[Any, None, None]:
    with closing(parts):
        for part in parts:
            yield from part


def _results(chunks: Chunks) -> Generator[Any, None, None]:
    with closing(chunks):
        for chunk in chunks:
            yield from chunk.results()


class Api(abc.ABC):
    """Checks the arguments and makes the results. A subclass computes."""

    def generate(
        self,
        *,
        seed: str | int | None = None,
        count: SupportsIndex = 1,
        first_index: SupportsIndex = 0,
        distinct: bool = False,
        threads: int | None = None,
        **parameters: Parameter,
    ) -> Batch:
        """Returns the results for `count` indexes from `first_index`.

        seed: the same seed gives the same triples. By default, a random one.
        distinct: skips FAILs and repeats of a q, and goes on to later indexes
            until there are `count` triples.
        threads: how many cores of this process to use; by default, one. It
            changes no result, and a server chooses for itself.
        parameters: the fields of Parameters in primeap.proto:
            for p, one of rule ("paper", "tight", "practical"), lambda_bound,
                p_bits and p; or safe=True, for p = (q - 1) / 2; or, in its
                place, any order;
            for q, one of q_exponent, q_bits and q_max, which may have q_min;
            q_residue and q_modulus, for a congruence that q must meet too;
            root ("random", "least", "generator", "first");
            epsilon, max_attempts, k_bits, mu, d_bits, nu;
            primality ("probable", "proven", "aks"), composite_probability;
            two_adicity, lift_power, certificate.
        """
        if (
            type(count) is int
            and count == 1
            and not distinct
            and threads is None
        ):
            first = whole("first_index", first_index, 0, INDEX_END)
            batch: Batch = self._ask(
                "generate", self._single, parameters, seed_text(seed), first
            )
            return batch
        seed, plan, chunks = self._start(
            seed, count, first_index, distinct, threads, parameters
        )
        return Batch(seed, plan, tuple(_results(chunks)))

    def stream(
        self,
        *,
        seed: str | int | None = None,
        count: SupportsIndex = 1,
        first_index: SupportsIndex = 0,
        distinct: bool = False,
        threads: int | None = None,
        **parameters: Parameter,
    ) -> Stream:
        """Like `generate`, but yields the results as they arrive."""
        seed, plan, chunks = self._start(
            seed, count, first_index, distinct, threads, parameters
        )
        return Stream(seed, plan, _results(chunks))

    def generate_array(
        self,
        *,
        seed: str | int | None = None,
        count: SupportsIndex = 1,
        first_index: SupportsIndex = 0,
        distinct: bool = False,
        threads: int | None = None,
        **parameters: Parameter,
    ) -> Any:
        """Like `generate`, for q below 2**64, but far faster: returns a NumPy
        array of uint64 with rows of (index, p, q, omega), and none for a FAIL.
        """
        _, plan, chunks = self._start(
            seed, count, first_index, distinct, threads, parameters
        )
        with closing(chunks):
            return _chunks.to_array(plan, chunks, count.__index__())

    def plan(self, **parameters: Parameter) -> Plan:
        """The ranges, budgets and bounds of a request, with no search."""
        plan: Plan = self._ask("generate", self._plan, parameters)
        return plan

    def moduli(
        self,
        *,
        seed: str | int | None = None,
        threads: int | None = None,
        **parameters: Parameter,
    ) -> Moduli:
        """Returns triples whose q all differ, for Chinese remaindering.

        product_bits: the product of the q is at least 2**product_bits.
        avoid: a number, or several, that no q may divide.
        shared_p: whether all the triples have one p.

        The other keywords are those of `generate`. Here mu, nu and
        composite_probability are targets for the whole set.
        """
        seed, threads = seed_text(seed), thread_count(threads)
        head, rows = self._ask(
            "moduli", self._moduli, parameters, seed, threads
        )
        plan, bounds = build(Plan, head["plan"]), head["bounds"]
        results = tuple(map(to_result, rows))
        return Moduli(seed, plan, results, build(SetBounds, bounds))

    @overload
    def list_primes(  # type: ignore[misc]
        self, *, total: Literal[True], **parameters: Parameter
    ) -> int:
        ...

    @overload
    def list_primes(self, **parameters: Parameter) -> Primes[Any]:
        ...

    def list_primes(self, *, threads: Any = None, **parameters: Any) -> Any:
        """Yields the primes of a range that are 1 modulo `order`, in sequence.

        order: by default 1, which gives all primes.
        q_residue, q_modulus: a congruence that they must meet too.
        safe: in place of an order, only those whose (q - 1) / 2 is prime.
        q_bits, or q_min and q_max: the range, inclusive. With `count`, the end
            at which the walk starts is enough.
        descending, near: walks downwards, or by distance from a number.
        after: starts with the prime that follows this one.
        count: stops after this many, if so many exist.
        root: "least", "generator" or "first". Yields a Triple in place of an
            int for each prime.
        certificate: gives each prime, or Triple, a `certificate`.
        total: returns only how many primes there are, as an int. From 2**64
            it counts probable primes, unless `primality` asks for proofs.
        primality, composite_probability, threads: as for `generate`.
        """
        values = checked(self._fields("list"), parameters)
        if values.get("total"):
            return self._total(values, thread_count(threads))
        head, parts = self._list(values, thread_count(threads))
        order = from_decimal(head.get("order") or "0") or None
        return Primes(
            order, build(Bound, head["composite"]), _flattened(parts)
        )

    def root(
        self,
        q: BigInteger,
        order: BigInteger | None = None,
        **parameters: Parameter,
    ) -> int:
        """Returns an element of this order modulo the prime q. With no order,
        it is the least primitive root.

        root: "least", the default; "generator", a power of the least primitive
            root; or "first", a power of the least number that gives one.
        factors: divisors of q - 1, where that is too hard to factor. They are
            checked, and change no result.
        primality, composite_probability: how q is tested.
        """
        return self.find_root(q, order, **parameters).omega

    def find_root(
        self,
        q: BigInteger,
        order: BigInteger | None = None,
        **parameters: Parameter,
    ) -> Root:
        """Like `root`, but with the generator and the evidence for q."""
        text = _arguments.big_integer("q", q)
        if order is None and not isinstance(q, str):
            # Servers before version 0.3.0 need it spelled out.
            order = max(operator.index(q) - 1, 1)
        given: dict[str, Parameter] = {"q": text, "order": order, **parameters}
        return build(Root, self._root(checked(self._fields("root"), given)))

    def verify(self, *numbers: BigInteger | None, **options: Any) -> Verdict:
        """Checks anyone's claim. A false one raises no error.

        verify(q)                    q is prime,
        verify(q, order=m)           and m divides q - 1,
        verify(q, omega, order=m)    and omega has order m;
        verify(p, q, omega)          the same for a prime order p.
        verify(q, generator=g)       g is a primitive root.
        verify(q, safe=True)         (q - 1) / 2 is prime too,
        verify(q, g, safe=True)      and 1 < g < q - 1; see `omega_order`.
        verify(certificate=text)     the certificate proves its number.

        p, q and omega may be keywords too.
        two_adic_root, lifted_omega, generator: are checked too, if given.
        certificate: text is checked too; True asks for one in the verdict.

        The other keywords are those of `verify_all`.
        """
        claim = _arguments.take_claim(numbers, options)
        return self.verify_all([claim], **options)[0]

    def verify_all(
        self,
        triples: Iterable[Claim],
        *,
        any_order: bool = False,
        threads: int | None = None,
        **options: Parameter,
    ) -> list[Verdict]:
        """Checks many claims, and returns a verdict for each.

        triples: each is (p, q, omega), a Triple, or a dict with the names that
            `verify` takes, such as {"q": 23, "safe": True}.
        any_order: p is an order, and need not be prime.
        check_extras: checks whichever of two_adic_root, lifted_omega,
            generator and certificate a whole triple has. Any other claim is
            always checked in full.
        certificate: proves each valid claim, in its verdict.
        factors: as for `root`. Each must divide some q - 1.
        primality, composite_probability, threads: as for `generate`.
        """
        values = checked(self._fields("verify"), options)
        verify = self._verifier(values, thread_count(threads))
        verdicts: list[Verdict] = []
        for batch in _arguments.batches(triples, any_order, values):
            try:
                verdicts += verify(batch)
            except InvalidArgumentError as error:
                _arguments.renumber(error, len(verdicts))
                raise
        return verdicts

    def _start(
        self,
        seed: Any,
        count: Any,
        first: Any,
        distinct: bool,
        threads: Any,
        parameters: Mapping[str, Parameter],
    ) -> tuple[str, Plan, Chunks]:
        seed = seed_text(seed)
        count = whole("count", count, 1, INDEX_END)
        first = whole("first_index", first, 0, INDEX_END)
        if first + count > INDEX_END:
            most = INDEX_END - first
            rule = f"must keep the indexes below 2**63; try count = {most}"
            raise refused("count", rule, count=str(most))
        rest = seed, first, count, thread_count(threads)
        made = self._ask("generate", self._generate, parameters, *rest)
        if distinct:
            return seed, made.plan, _chunks.distinct(made, first, count)
        return seed, made.plan, made.chunks

    def _ask(
        self, task: str, compute: Any, given: Mapping[str, Any], *rest: Any
    ) -> Any:
        """Returns compute(values, *rest), for the checked values."""
        fields = self._fields(task)
        values = checked(fields, given)
        try:
            return compute(values, *rest)
        except InvalidArgumentError as error:
            _arguments.suggest_replacing(error, fields, values)
            raise

    def _single(self, values: Values, seed: str, index: int) -> Batch:
        """One result: the commonest call, which a subclass may make faster."""
        made = self._generate(values, seed, index, 1, 1)
        return Batch(seed, made.plan, tuple(_results(made.chunks)))

    @abc.abstractmethod
    def _fields(self, task: str) -> Mapping[str, Field]:
        """For "generate", "moduli", "list", "root" or "verify"."""

    @abc.abstractmethod
    def _plan(self, values: Values) -> Plan:
        ...

    @abc.abstractmethod
    def _generate(
        self, values: Values, seed: str, first: int, count: int, threads: int
    ) -> Generation:
        ...

    @abc.abstractmethod
    def _moduli(
        self, values: Values, seed: str, threads: int
    ) -> tuple[Record, Iterable[Record]]:
        ...

    @abc.abstractmethod
    def _list(self, values: Values, threads: int) -> Listing:
        ...

    @abc.abstractmethod
    def _total(self, values: Values, threads: int) -> int:
        ...

    @abc.abstractmethod
    def _root(self, values: Values) -> Record:
        ...

    @abc.abstractmethod
    def _verifier(self, values: Values, threads: int) -> Verifier:
        ...
