"""Orders, classes, lists, roots and moduli, remote and in process alike."""

import math
import pickle

import primeap
import pytest
from oracle import cases, is_prime

NTT_PRIMES = [557057, 638977, 737281, 786433, 1032193]
GOLDILOCKS = 2**64 - 2**32 + 1


def order_of(omega, q):
    return next(n for n in range(1, q) if pow(omega, n, q) == 1)


def test_any_order_in_any_range(api):
    batch = api.generate(order=12, q_min=1000, q_max=2000, count=30, seed="a")
    assert batch.plan.order == 12
    for triple in batch:
        order, q, omega = triple
        assert order == triple.order == order_of(omega, q) == 12
        assert 1000 <= q <= 2000 and is_prime(q)
    assert tuple(api.generate(order=9, q_max=19, root="least")[0]) == (
        9,
        19,
        4,
    )
    [fermat] = api.generate(order=2**16, q_bits=17, root="generator")
    assert (fermat.q, fermat.omega, fermat.generator) == (65537, 3, 3)


def test_distinct_knows_how_many_exist(api):
    with pytest.raises(primeap.RangeExhaustedError, match="only 5 exist"):
        api.generate(order=2**14, q_bits=20, count=6, distinct=True)


@pytest.mark.parametrize(
    "arguments, expected",
    [
        (dict(order=2**14, q_bits=20), NTT_PRIMES),
        (dict(order="2^14", q_bits=20, count=6), NTT_PRIMES),
        (dict(order=2**14, q_bits=20, after=737281), NTT_PRIMES[3:]),
        (dict(q_max=7, descending=True), [7, 5, 3, 2]),
        (dict(near=12, count=4), [11, 13, 7, 17]),
        (dict(near=2**64, count=2), [2**64 + 13, 2**64 + 37]),
        (dict(q_min=2**64 - 60, count=2), [2**64 - 59, 2**64 + 13]),
        (dict(q_min=24, q_max=28), []),
    ],
)
def test_lists_walk_each_way(api, arguments, expected):
    primes = list(api.list_primes(**arguments))
    assert primes == expected and all(type(q) is int for q in primes)


def test_long_lists_and_totals(api):
    primes = list(api.list_primes(q_max=10**7, threads=3))
    assert len(primes) == 664579 and primes == sorted(set(primes))
    assert api.list_primes(q_max=10**7, total=True) == 664579
    with api.list_primes(order=6, q_bits=200) as endless:
        assert is_prime(next(endless)) and endless.order == 6
        assert 0 < endless.composite.at_most <= 2**-64
    assert list(endless) == []


def test_lists_with_roots(api):
    triples = list(api.list_primes(order=8, q_max=100, root="least"))
    assert [(t.index, *t) for t in triples] == [
        (i, 8, q, min(x for x in range(1, q) if order_of(x, q) == 8))
        for i, q in enumerate([17, 41, 73, 89, 97])
    ]
    assert all(api.verify_all(triples))


def test_lists_with_certificates(api):
    [q] = api.list_primes(q_min=2**89 - 1, count=1, certificate=True)
    assert q == 2**89 - 1
    proof = pickle.loads(pickle.dumps(q)).certificate
    assert api.verify(q, 1, order=1, certificate=proof)


def test_known_roots(api):
    assert type(root := api.root(3329, order=256)) is int and root == 17
    found = api.find_root(GOLDILOCKS, order="2^32", root="generator")
    assert (found.omega, found.generator) == (1753635133440165772, 7)
    assert api.verify_all([found], check_extras=True)[0]


def test_moduli_reach_their_product(api):
    sizes = dict(order=1, q_bits=62, seed="a")
    moduli = api.moduli(product_bits=1000, **sizes)
    assert list(moduli) == list(api.generate(count=len(moduli), **sizes))
    primes = [q for _, q, _ in moduli]
    assert math.prod(primes[:-1]) < 2**1000 <= moduli.product
    assert moduli.bounds.composite.at_most == 0
    assert pickle.loads(pickle.dumps(moduli)) == moduli
    assert api.moduli(product_bits=1000, threads=2, **sizes) == moduli
    few = dict(order=2**14, q_bits=20, product_bits=9, seed="a")
    a, b, c, d, last = NTT_PRIMES
    for avoid in a * b * c * d, [a, b * c, d * 3**1400]:
        assert api.moduli(avoid=avoid, **few).q == last
    shared = api.moduli(q_bits=62, product_bits=300, shared_p=True)
    assert len({p for p, _, _ in shared}) == 1


def test_verify_any_order(api):
    assert api.verify(3329, 17, order=256)
    assert api.verify(q=3329, omega=17, order=256)
    assert api.verify(256, 3329, 17).hint == "any_order"
    assert api.verify(23, 11, 2).hint == "swapped"
    verdicts = api.verify_all([(256, 3329, 17), (40, 561, 2)], any_order=True)
    assert [each.defect for each in verdicts] == [None, "q_not_prime"]


def test_verify_claims(api):
    assert api.verify(97) and api.verify(91).defect == "q_not_prime"
    assert api.verify(3329, order=256) and not api.verify(3329, order=512)
    assert api.verify(7, generator=3) and not api.verify(7, generator=2)
    assert api.verify(23, 5, safe=True).omega_order == 22
    assert api.verify(29, safe=True).defect == "not_safe"
    assert api.verify(3329, 289, order=256).omega_order == 128
    proof = api.verify(2**89 - 1, certificate=True).certificate
    assert api.verify(certificate=proof).q == 2**89 - 1
    mixed = [{"q": 97}, (11, 23, 5), {"q": 23, "safe": True}, {"q": 91}]
    assert list(map(bool, api.verify_all(mixed))) == [True, False, True, False]
    with pytest.raises(primeap.InvalidArgumentError, match="root"):
        api.verify_all([{"q": 97, "root": 5}])


def test_primitive_roots(api):
    pallas = 2**254 + 45560315531419706090280762371685220353
    factors = [539204044132271846773]
    assert api.root(998244353) == 3 and api.root(pallas, factors=factors) == 5
    assert api.verify(pallas, generator=5, factors=factors)
    with pytest.raises(primeap.InvalidArgumentError, match="does not divide"):
        api.root(pallas, factors=[7])


def test_verify_extras(api):
    [triple] = api.generate(q_bits=100, lift_power=2, certificate=True)
    forged = {**vars(triple), "lifted_omega": triple.lifted_omega + triple.q}
    verdicts = api.verify_all([triple, forged], check_extras=True, threads=2)
    assert [each.defect for each in verdicts] == [None, "wrong_lifted_omega"]
    assert api.verify_all([forged])[0]
    assert api.verify(11, 23, 2, generator=2).defect == "wrong_generator"
    proof = api.verify(*triple, certificate=True).certificate
    assert api.verify(*triple, certificate=proof)
    assert api.verify(*triple, certificate="x").defect == "wrong_certificate"


def test_more_certificates_than_one_reply_holds(api):
    q = 2**521 - 1  # A server reckons with a certificate for every row.
    composite = [(2, q + 2, q + 1)] * 200
    verdicts = api.verify_all([*composite, (2, q, q - 1)], certificate=True)
    assert [bool(each.certificate) for each in verdicts] == [0] * 200 + [1]


@pytest.mark.parametrize(
    "field, call",
    [
        ("q_min", lambda api: api.list_primes(q_min=9, q_max=8)),
        ("count", lambda api: api.list_primes(q_bits=9, count=0)),
        ("root", lambda api: api.list_primes(q_bits=9, root="random")),
        ("q", lambda api: api.root(561, order=2)),
        ("order", lambda api: api.root(3329, order=512)),
        ("order", lambda api: api.root(3329, order=0)),
        ("avoid", lambda api: api.moduli(product_bits=9, avoid=0)),
        ("avoid", lambda api: api.moduli(product_bits=9, avoid=[1.5])),
        ("product_bits", lambda api: api.moduli(q_bits=62)),
        ("p", lambda api: api.verify(11, 23, 2, order=11)),
        ("omega", lambda api: api.verify(11, 23)),
        ("triples", lambda api: api.verify_all([11, 23, 2])),
        ("triples[1].q", lambda api: api.verify_all([(2, 3, 2), (2, -3, 2)])),
    ],
)
def test_refusals_name_their_field(api, field, call):
    with pytest.raises(primeap.InvalidArgumentError) as caught:
        call(api)
    assert caught.value.field == field and str(caught.value).startswith(field)


@pytest.mark.parametrize("case", cases("classes.jsonl"))
def test_stored_seeds_of_classes_give_their_triples(api, case):
    expected = case["results"]
    batch = api.generate(
        seed=case["seed"], count=len(expected), **case["parameters"]
    )
    for got, want in zip(batch.results, expected, strict=True):
        for name in "q", "omega":
            assert getattr(got, name, 0) == int(want.get(name, 0))


def test_a_safe_triple_has_a_p_and_a_bare_class_has_order_one(api):
    for triple in api.generate(safe=True, q_bits=70, count=3):
        assert (triple.p, triple.order) == (triple.q // 2, None)
    # So long a residue travels in hex.
    residue = -(4**1500) - 1
    batch = api.generate(q_residue=residue, q_modulus=4, q_bits=70, count=3)
    assert {(each.order, each.q % 4) for each in batch} == {(1, 3)}
    assert (batch.plan.q_residue, batch.plan.q_modulus) == (3, 4)
    assert api.plan(q_bits=70).q_modulus is None


def test_safe_that_is_false_excludes_nothing(api):
    assert api.plan(p=7, safe=False) == api.plan(p=7)
    assert list(api.list_primes(order=4, safe=False, q_max=13)) == [5, 13]
    with pytest.raises(primeap.InvalidArgumentError, match="safe"):
        api.plan(p=7, safe=True, q_bits=9)


def test_listed_safe_primes_have_their_own_orders(api):
    primes = api.list_primes(safe=True, q_max=60)
    assert (primes.order, list(primes)) == (None, [5, 7, 11, 23, 47, 59])
    assert api.list_primes(safe=True, q_max=60, total=True) == 6
    assert [
        tuple(each)
        for each in api.list_primes(safe=True, q_max=11, root="least")
    ] == [(2, 5, 4), (3, 7, 2), (5, 11, 3)]


def test_moduli_of_a_class_avoid_a_negative_number(api):
    moduli = api.moduli(
        q_residue=-1, q_modulus=3, q_max=20, product_bits=7, avoid=-30
    )
    assert sorted(each.q for each in moduli) == [11, 17]
