from google.protobuf import any_pb2 as _any_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

BASIS_GRH: Basis
BASIS_HEURISTIC: Basis
BASIS_PROVEN: Basis
BASIS_UNSPECIFIED: Basis
DEFECT_NOT_SAFE: Defect
DEFECT_OMEGA_OUT_OF_RANGE: Defect
DEFECT_P_DOES_NOT_DIVIDE: Defect
DEFECT_P_NOT_PRIME: Defect
DEFECT_Q_NOT_PRIME: Defect
DEFECT_UNSPECIFIED: Defect
DEFECT_WRONG_CERTIFICATE: Defect
DEFECT_WRONG_GENERATOR: Defect
DEFECT_WRONG_LIFTED_OMEGA: Defect
DEFECT_WRONG_ORDER: Defect
DEFECT_WRONG_TWO_ADIC_ROOT: Defect
DENSITY_RANGE_CAPTION: DensityRange
DENSITY_RANGE_LISTING: DensityRange
DENSITY_RANGE_UNSPECIFIED: DensityRange
DESCRIPTOR: _descriptor.FileDescriptor
EVIDENCE_AKS: Evidence
EVIDENCE_APRCL: Evidence
EVIDENCE_CERTIFICATE: Evidence
EVIDENCE_CUBE_ROOT: Evidence
EVIDENCE_DETERMINISTIC: Evidence
EVIDENCE_ECPP: Evidence
EVIDENCE_MILLER_RABIN: Evidence
EVIDENCE_POCKLINGTON: Evidence
EVIDENCE_ROOT_WITNESS: Evidence
EVIDENCE_UNSPECIFIED: Evidence
HINT_ANY_ORDER: Hint
HINT_SWAPPED: Hint
HINT_UNSPECIFIED: Hint
PRIMALITY_AKS: Primality
PRIMALITY_PROBABLE: Primality
PRIMALITY_PROVEN: Primality
PRIMALITY_UNSPECIFIED: Primality
ROOT_FIRST: Root
ROOT_GENERATOR: Root
ROOT_LEAST: Root
ROOT_RANDOM: Root
ROOT_UNSPECIFIED: Root
RULE_PAPER: Rule
RULE_PRACTICAL: Rule
RULE_TIGHT: Rule
RULE_UNSPECIFIED: Rule
STEP_OMEGA: Step
STEP_P: Step
STEP_Q: Step
STEP_UNSPECIFIED: Step

class Bound(_message.Message):
    __slots__ = ["at_most", "basis"]
    AT_MOST_FIELD_NUMBER: _ClassVar[int]
    BASIS_FIELD_NUMBER: _ClassVar[int]
    at_most: float
    basis: Basis
    def __init__(self, at_most: _Optional[float] = ..., basis: _Optional[_Union[Basis, str]] = ...) -> None: ...

class Claim(_message.Message):
    __slots__ = ["certificate", "generator", "lifted_omega", "omega", "order", "p", "q", "safe", "two_adic_root"]
    CERTIFICATE_FIELD_NUMBER: _ClassVar[int]
    GENERATOR_FIELD_NUMBER: _ClassVar[int]
    LIFTED_OMEGA_FIELD_NUMBER: _ClassVar[int]
    OMEGA_FIELD_NUMBER: _ClassVar[int]
    ORDER_FIELD_NUMBER: _ClassVar[int]
    P_FIELD_NUMBER: _ClassVar[int]
    Q_FIELD_NUMBER: _ClassVar[int]
    SAFE_FIELD_NUMBER: _ClassVar[int]
    TWO_ADIC_ROOT_FIELD_NUMBER: _ClassVar[int]
    certificate: str
    generator: str
    lifted_omega: str
    omega: str
    order: str
    p: str
    q: str
    safe: bool
    two_adic_root: str
    def __init__(self, q: _Optional[str] = ..., p: _Optional[str] = ..., order: _Optional[str] = ..., omega: _Optional[str] = ..., safe: bool = ..., generator: _Optional[str] = ..., certificate: _Optional[str] = ..., two_adic_root: _Optional[str] = ..., lifted_omega: _Optional[str] = ...) -> None: ...

class ComputePlanRequest(_message.Message):
    __slots__ = ["parameters"]
    PARAMETERS_FIELD_NUMBER: _ClassVar[int]
    parameters: Parameters
    def __init__(self, parameters: _Optional[_Union[Parameters, _Mapping]] = ...) -> None: ...

class ComputePlanResponse(_message.Message):
    __slots__ = ["plan", "strict"]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    STRICT_FIELD_NUMBER: _ClassVar[int]
    plan: Plan
    strict: bool
    def __init__(self, plan: _Optional[_Union[Plan, _Mapping]] = ..., strict: bool = ...) -> None: ...

class Cost(_message.Message):
    __slots__ = ["bytes", "seconds"]
    BYTES_FIELD_NUMBER: _ClassVar[int]
    SECONDS_FIELD_NUMBER: _ClassVar[int]
    bytes: int
    seconds: float
    def __init__(self, seconds: _Optional[float] = ..., bytes: _Optional[int] = ...) -> None: ...

class DensityRow(_message.Message):
    __slots__ = ["bits", "max", "mean", "min", "primes", "primes_found", "terms", "theory"]
    BITS_FIELD_NUMBER: _ClassVar[int]
    MAX_FIELD_NUMBER: _ClassVar[int]
    MEAN_FIELD_NUMBER: _ClassVar[int]
    MIN_FIELD_NUMBER: _ClassVar[int]
    PRIMES_FIELD_NUMBER: _ClassVar[int]
    PRIMES_FOUND_FIELD_NUMBER: _ClassVar[int]
    TERMS_FIELD_NUMBER: _ClassVar[int]
    THEORY_FIELD_NUMBER: _ClassVar[int]
    bits: int
    max: float
    mean: float
    min: float
    primes: int
    primes_found: int
    terms: int
    theory: float
    def __init__(self, bits: _Optional[int] = ..., primes: _Optional[int] = ..., terms: _Optional[int] = ..., primes_found: _Optional[int] = ..., min: _Optional[float] = ..., mean: _Optional[float] = ..., max: _Optional[float] = ..., theory: _Optional[float] = ...) -> None: ...

class DistinctRule(_message.Message):
    __slots__ = ["advice", "patience", "patience_per_q", "primes"]
    ADVICE_FIELD_NUMBER: _ClassVar[int]
    PATIENCE_FIELD_NUMBER: _ClassVar[int]
    PATIENCE_PER_Q_FIELD_NUMBER: _ClassVar[int]
    PRIMES_FIELD_NUMBER: _ClassVar[int]
    advice: str
    patience: int
    patience_per_q: int
    primes: int
    def __init__(self, patience: _Optional[int] = ..., patience_per_q: _Optional[int] = ..., primes: _Optional[int] = ..., advice: _Optional[str] = ...) -> None: ...

class Draws(_message.Message):
    __slots__ = ["omega", "p", "q"]
    OMEGA_FIELD_NUMBER: _ClassVar[int]
    P_FIELD_NUMBER: _ClassVar[int]
    Q_FIELD_NUMBER: _ClassVar[int]
    omega: int
    p: int
    q: int
    def __init__(self, p: _Optional[int] = ..., q: _Optional[int] = ..., omega: _Optional[int] = ...) -> None: ...

class Failure(_message.Message):
    __slots__ = ["advice", "step"]
    ADVICE_FIELD_NUMBER: _ClassVar[int]
    STEP_FIELD_NUMBER: _ClassVar[int]
    advice: str
    step: Step
    def __init__(self, step: _Optional[_Union[Step, str]] = ..., advice: _Optional[str] = ...) -> None: ...

class FindRootRequest(_message.Message):
    __slots__ = ["composite_probability", "factors", "order", "primality", "q", "root"]
    COMPOSITE_PROBABILITY_FIELD_NUMBER: _ClassVar[int]
    FACTORS_FIELD_NUMBER: _ClassVar[int]
    ORDER_FIELD_NUMBER: _ClassVar[int]
    PRIMALITY_FIELD_NUMBER: _ClassVar[int]
    Q_FIELD_NUMBER: _ClassVar[int]
    ROOT_FIELD_NUMBER: _ClassVar[int]
    composite_probability: float
    factors: _containers.RepeatedScalarFieldContainer[str]
    order: str
    primality: Primality
    q: str
    root: Root
    def __init__(self, q: _Optional[str] = ..., order: _Optional[str] = ..., root: _Optional[_Union[Root, str]] = ..., primality: _Optional[_Union[Primality, str]] = ..., composite_probability: _Optional[float] = ..., factors: _Optional[_Iterable[str]] = ...) -> None: ...

class FindRootResponse(_message.Message):
    __slots__ = ["composite", "triple"]
    COMPOSITE_FIELD_NUMBER: _ClassVar[int]
    TRIPLE_FIELD_NUMBER: _ClassVar[int]
    composite: Bound
    triple: Triple
    def __init__(self, triple: _Optional[_Union[Triple, _Mapping]] = ..., composite: _Optional[_Union[Bound, _Mapping]] = ...) -> None: ...

class GenerateModuliRequest(_message.Message):
    __slots__ = ["avoid", "parameters", "product_bits", "seed", "shared_p"]
    AVOID_FIELD_NUMBER: _ClassVar[int]
    PARAMETERS_FIELD_NUMBER: _ClassVar[int]
    PRODUCT_BITS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    SHARED_P_FIELD_NUMBER: _ClassVar[int]
    avoid: _containers.RepeatedScalarFieldContainer[str]
    parameters: Parameters
    product_bits: int
    seed: str
    shared_p: bool
    def __init__(self, parameters: _Optional[_Union[Parameters, _Mapping]] = ..., seed: _Optional[str] = ..., product_bits: _Optional[int] = ..., avoid: _Optional[_Iterable[str]] = ..., shared_p: bool = ...) -> None: ...

class GenerateModuliResponse(_message.Message):
    __slots__ = ["bounds", "plan", "results", "seed"]
    BOUNDS_FIELD_NUMBER: _ClassVar[int]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    bounds: SetBounds
    plan: Plan
    results: _containers.RepeatedCompositeFieldContainer[Result]
    seed: str
    def __init__(self, seed: _Optional[str] = ..., plan: _Optional[_Union[Plan, _Mapping]] = ..., bounds: _Optional[_Union[SetBounds, _Mapping]] = ..., results: _Optional[_Iterable[_Union[Result, _Mapping]]] = ...) -> None: ...

class GenerateRequest(_message.Message):
    __slots__ = ["count", "first_index", "parameters", "seed"]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    FIRST_INDEX_FIELD_NUMBER: _ClassVar[int]
    PARAMETERS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    count: int
    first_index: int
    parameters: Parameters
    seed: str
    def __init__(self, parameters: _Optional[_Union[Parameters, _Mapping]] = ..., seed: _Optional[str] = ..., first_index: _Optional[int] = ..., count: _Optional[int] = ...) -> None: ...

class GenerateResponse(_message.Message):
    __slots__ = ["plan", "results", "seed", "strict"]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    STRICT_FIELD_NUMBER: _ClassVar[int]
    plan: Plan
    results: _containers.RepeatedCompositeFieldContainer[Result]
    seed: str
    strict: bool
    def __init__(self, seed: _Optional[str] = ..., plan: _Optional[_Union[Plan, _Mapping]] = ..., results: _Optional[_Iterable[_Union[Result, _Mapping]]] = ..., strict: bool = ...) -> None: ...

class GenerateStreamRequest(_message.Message):
    __slots__ = ["count", "first_index", "packed", "parameters", "seed"]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    FIRST_INDEX_FIELD_NUMBER: _ClassVar[int]
    PACKED_FIELD_NUMBER: _ClassVar[int]
    PARAMETERS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    count: int
    first_index: int
    packed: bool
    parameters: Parameters
    seed: str
    def __init__(self, parameters: _Optional[_Union[Parameters, _Mapping]] = ..., seed: _Optional[str] = ..., first_index: _Optional[int] = ..., count: _Optional[int] = ..., packed: bool = ...) -> None: ...

class GenerateStreamResponse(_message.Message):
    __slots__ = ["distinct_rule", "packed", "plan", "results", "seed", "strict"]
    DISTINCT_RULE_FIELD_NUMBER: _ClassVar[int]
    PACKED_FIELD_NUMBER: _ClassVar[int]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    STRICT_FIELD_NUMBER: _ClassVar[int]
    distinct_rule: DistinctRule
    packed: PackedResults
    plan: Plan
    results: _containers.RepeatedCompositeFieldContainer[Result]
    seed: str
    strict: bool
    def __init__(self, seed: _Optional[str] = ..., plan: _Optional[_Union[Plan, _Mapping]] = ..., results: _Optional[_Iterable[_Union[Result, _Mapping]]] = ..., strict: bool = ..., packed: _Optional[_Union[PackedResults, _Mapping]] = ..., distinct_rule: _Optional[_Union[DistinctRule, _Mapping]] = ...) -> None: ...

class ListPrimesRequest(_message.Message):
    __slots__ = ["after", "certificate", "composite_probability", "count", "descending", "near", "order", "packed", "primality", "q_bits", "q_max", "q_min", "q_modulus", "q_residue", "root", "safe", "total"]
    AFTER_FIELD_NUMBER: _ClassVar[int]
    CERTIFICATE_FIELD_NUMBER: _ClassVar[int]
    COMPOSITE_PROBABILITY_FIELD_NUMBER: _ClassVar[int]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    DESCENDING_FIELD_NUMBER: _ClassVar[int]
    NEAR_FIELD_NUMBER: _ClassVar[int]
    ORDER_FIELD_NUMBER: _ClassVar[int]
    PACKED_FIELD_NUMBER: _ClassVar[int]
    PRIMALITY_FIELD_NUMBER: _ClassVar[int]
    Q_BITS_FIELD_NUMBER: _ClassVar[int]
    Q_MAX_FIELD_NUMBER: _ClassVar[int]
    Q_MIN_FIELD_NUMBER: _ClassVar[int]
    Q_MODULUS_FIELD_NUMBER: _ClassVar[int]
    Q_RESIDUE_FIELD_NUMBER: _ClassVar[int]
    ROOT_FIELD_NUMBER: _ClassVar[int]
    SAFE_FIELD_NUMBER: _ClassVar[int]
    TOTAL_FIELD_NUMBER: _ClassVar[int]
    after: str
    certificate: bool
    composite_probability: float
    count: int
    descending: bool
    near: str
    order: str
    packed: bool
    primality: Primality
    q_bits: int
    q_max: str
    q_min: str
    q_modulus: str
    q_residue: str
    root: Root
    safe: bool
    total: bool
    def __init__(self, order: _Optional[str] = ..., q_bits: _Optional[int] = ..., q_min: _Optional[str] = ..., q_max: _Optional[str] = ..., descending: bool = ..., near: _Optional[str] = ..., count: _Optional[int] = ..., root: _Optional[_Union[Root, str]] = ..., total: bool = ..., primality: _Optional[_Union[Primality, str]] = ..., composite_probability: _Optional[float] = ..., certificate: bool = ..., after: _Optional[str] = ..., packed: bool = ..., q_residue: _Optional[str] = ..., q_modulus: _Optional[str] = ..., safe: bool = ...) -> None: ...

class ListPrimesResponse(_message.Message):
    __slots__ = ["composite", "order", "packed_q", "primes", "q_words", "total"]
    COMPOSITE_FIELD_NUMBER: _ClassVar[int]
    ORDER_FIELD_NUMBER: _ClassVar[int]
    PACKED_Q_FIELD_NUMBER: _ClassVar[int]
    PRIMES_FIELD_NUMBER: _ClassVar[int]
    Q_WORDS_FIELD_NUMBER: _ClassVar[int]
    TOTAL_FIELD_NUMBER: _ClassVar[int]
    composite: Bound
    order: str
    packed_q: bytes
    primes: _containers.RepeatedCompositeFieldContainer[Triple]
    q_words: int
    total: int
    def __init__(self, order: _Optional[str] = ..., composite: _Optional[_Union[Bound, _Mapping]] = ..., primes: _Optional[_Iterable[_Union[Triple, _Mapping]]] = ..., packed_q: _Optional[bytes] = ..., q_words: _Optional[int] = ..., total: _Optional[int] = ...) -> None: ...

class MeasureDensityRequest(_message.Message):
    __slots__ = ["exact", "max_bits", "min_bits", "range", "samples", "seed"]
    EXACT_FIELD_NUMBER: _ClassVar[int]
    MAX_BITS_FIELD_NUMBER: _ClassVar[int]
    MIN_BITS_FIELD_NUMBER: _ClassVar[int]
    RANGE_FIELD_NUMBER: _ClassVar[int]
    SAMPLES_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    exact: bool
    max_bits: int
    min_bits: int
    range: DensityRange
    samples: int
    seed: str
    def __init__(self, min_bits: _Optional[int] = ..., max_bits: _Optional[int] = ..., range: _Optional[_Union[DensityRange, str]] = ..., exact: bool = ..., samples: _Optional[int] = ..., seed: _Optional[str] = ...) -> None: ...

class MeasureDensityResponse(_message.Message):
    __slots__ = ["pieces", "pieces_done", "primes", "row", "seed"]
    PIECES_DONE_FIELD_NUMBER: _ClassVar[int]
    PIECES_FIELD_NUMBER: _ClassVar[int]
    PRIMES_FIELD_NUMBER: _ClassVar[int]
    ROW_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    pieces: int
    pieces_done: int
    primes: _containers.RepeatedCompositeFieldContainer[PrimeDensity]
    row: DensityRow
    seed: str
    def __init__(self, seed: _Optional[str] = ..., pieces_done: _Optional[int] = ..., pieces: _Optional[int] = ..., primes: _Optional[_Iterable[_Union[PrimeDensity, _Mapping]]] = ..., row: _Optional[_Union[DensityRow, _Mapping]] = ...) -> None: ...

class PackedResults(_message.Message):
    __slots__ = ["count", "failures", "first_index", "omega", "outcomes", "p", "p_words", "q", "q_words"]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    FAILURES_FIELD_NUMBER: _ClassVar[int]
    FIRST_INDEX_FIELD_NUMBER: _ClassVar[int]
    OMEGA_FIELD_NUMBER: _ClassVar[int]
    OUTCOMES_FIELD_NUMBER: _ClassVar[int]
    P_FIELD_NUMBER: _ClassVar[int]
    P_WORDS_FIELD_NUMBER: _ClassVar[int]
    Q_FIELD_NUMBER: _ClassVar[int]
    Q_WORDS_FIELD_NUMBER: _ClassVar[int]
    count: int
    failures: _containers.RepeatedCompositeFieldContainer[Failure]
    first_index: int
    omega: bytes
    outcomes: bytes
    p: bytes
    p_words: int
    q: bytes
    q_words: int
    def __init__(self, first_index: _Optional[int] = ..., count: _Optional[int] = ..., p_words: _Optional[int] = ..., q_words: _Optional[int] = ..., p: _Optional[bytes] = ..., q: _Optional[bytes] = ..., omega: _Optional[bytes] = ..., outcomes: _Optional[bytes] = ..., failures: _Optional[_Iterable[_Union[Failure, _Mapping]]] = ...) -> None: ...

class Parameters(_message.Message):
    __slots__ = ["certificate", "composite_probability", "d_bits", "epsilon", "k_bits", "lambda_bound", "lift_power", "max_attempts", "mu", "nu", "order", "p", "p_bits", "primality", "q_bits", "q_exponent", "q_max", "q_min", "q_modulus", "q_residue", "root", "rule", "safe", "two_adicity"]
    CERTIFICATE_FIELD_NUMBER: _ClassVar[int]
    COMPOSITE_PROBABILITY_FIELD_NUMBER: _ClassVar[int]
    D_BITS_FIELD_NUMBER: _ClassVar[int]
    EPSILON_FIELD_NUMBER: _ClassVar[int]
    K_BITS_FIELD_NUMBER: _ClassVar[int]
    LAMBDA_BOUND_FIELD_NUMBER: _ClassVar[int]
    LIFT_POWER_FIELD_NUMBER: _ClassVar[int]
    MAX_ATTEMPTS_FIELD_NUMBER: _ClassVar[int]
    MU_FIELD_NUMBER: _ClassVar[int]
    NU_FIELD_NUMBER: _ClassVar[int]
    ORDER_FIELD_NUMBER: _ClassVar[int]
    PRIMALITY_FIELD_NUMBER: _ClassVar[int]
    P_BITS_FIELD_NUMBER: _ClassVar[int]
    P_FIELD_NUMBER: _ClassVar[int]
    Q_BITS_FIELD_NUMBER: _ClassVar[int]
    Q_EXPONENT_FIELD_NUMBER: _ClassVar[int]
    Q_MAX_FIELD_NUMBER: _ClassVar[int]
    Q_MIN_FIELD_NUMBER: _ClassVar[int]
    Q_MODULUS_FIELD_NUMBER: _ClassVar[int]
    Q_RESIDUE_FIELD_NUMBER: _ClassVar[int]
    ROOT_FIELD_NUMBER: _ClassVar[int]
    RULE_FIELD_NUMBER: _ClassVar[int]
    SAFE_FIELD_NUMBER: _ClassVar[int]
    TWO_ADICITY_FIELD_NUMBER: _ClassVar[int]
    certificate: bool
    composite_probability: float
    d_bits: int
    epsilon: float
    k_bits: int
    lambda_bound: str
    lift_power: int
    max_attempts: int
    mu: float
    nu: float
    order: str
    p: str
    p_bits: int
    primality: Primality
    q_bits: int
    q_exponent: int
    q_max: str
    q_min: str
    q_modulus: str
    q_residue: str
    root: Root
    rule: Rule
    safe: bool
    two_adicity: int
    def __init__(self, epsilon: _Optional[float] = ..., rule: _Optional[_Union[Rule, str]] = ..., lambda_bound: _Optional[str] = ..., p_bits: _Optional[int] = ..., p: _Optional[str] = ..., order: _Optional[str] = ..., safe: bool = ..., q_exponent: _Optional[int] = ..., q_bits: _Optional[int] = ..., q_max: _Optional[str] = ..., q_min: _Optional[str] = ..., q_residue: _Optional[str] = ..., q_modulus: _Optional[str] = ..., max_attempts: _Optional[int] = ..., k_bits: _Optional[int] = ..., mu: _Optional[float] = ..., d_bits: _Optional[int] = ..., nu: _Optional[float] = ..., composite_probability: _Optional[float] = ..., two_adicity: _Optional[int] = ..., lift_power: _Optional[int] = ..., primality: _Optional[_Union[Primality, str]] = ..., certificate: bool = ..., root: _Optional[_Union[Root, str]] = ...) -> None: ...

class Plan(_message.Message):
    __slots__ = ["budget", "composite", "cost", "epsilon", "failure", "max_attempts", "order", "p_bias", "p_divides", "p_max", "p_min", "q_divides", "q_divides_given_p", "q_max", "q_min", "q_modulus", "q_residue", "same_q", "stream_format", "theorem1_applies", "theorem2_applies", "warning"]
    BUDGET_FIELD_NUMBER: _ClassVar[int]
    COMPOSITE_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    EPSILON_FIELD_NUMBER: _ClassVar[int]
    FAILURE_FIELD_NUMBER: _ClassVar[int]
    MAX_ATTEMPTS_FIELD_NUMBER: _ClassVar[int]
    ORDER_FIELD_NUMBER: _ClassVar[int]
    P_BIAS_FIELD_NUMBER: _ClassVar[int]
    P_DIVIDES_FIELD_NUMBER: _ClassVar[int]
    P_MAX_FIELD_NUMBER: _ClassVar[int]
    P_MIN_FIELD_NUMBER: _ClassVar[int]
    Q_DIVIDES_FIELD_NUMBER: _ClassVar[int]
    Q_DIVIDES_GIVEN_P_FIELD_NUMBER: _ClassVar[int]
    Q_MAX_FIELD_NUMBER: _ClassVar[int]
    Q_MIN_FIELD_NUMBER: _ClassVar[int]
    Q_MODULUS_FIELD_NUMBER: _ClassVar[int]
    Q_RESIDUE_FIELD_NUMBER: _ClassVar[int]
    SAME_Q_FIELD_NUMBER: _ClassVar[int]
    STREAM_FORMAT_FIELD_NUMBER: _ClassVar[int]
    THEOREM1_APPLIES_FIELD_NUMBER: _ClassVar[int]
    THEOREM2_APPLIES_FIELD_NUMBER: _ClassVar[int]
    WARNING_FIELD_NUMBER: _ClassVar[int]
    budget: Draws
    composite: Bound
    cost: Cost
    epsilon: float
    failure: Bound
    max_attempts: int
    order: str
    p_bias: Bound
    p_divides: Bound
    p_max: str
    p_min: str
    q_divides: Bound
    q_divides_given_p: Bound
    q_max: str
    q_min: str
    q_modulus: str
    q_residue: str
    same_q: Bound
    stream_format: int
    theorem1_applies: bool
    theorem2_applies: bool
    warning: Refusal
    def __init__(self, p_min: _Optional[str] = ..., p_max: _Optional[str] = ..., q_min: _Optional[str] = ..., q_max: _Optional[str] = ..., epsilon: _Optional[float] = ..., budget: _Optional[_Union[Draws, _Mapping]] = ..., stream_format: _Optional[int] = ..., theorem1_applies: bool = ..., theorem2_applies: bool = ..., failure: _Optional[_Union[Bound, _Mapping]] = ..., p_bias: _Optional[_Union[Bound, _Mapping]] = ..., composite: _Optional[_Union[Bound, _Mapping]] = ..., same_q: _Optional[_Union[Bound, _Mapping]] = ..., q_divides: _Optional[_Union[Bound, _Mapping]] = ..., p_divides: _Optional[_Union[Bound, _Mapping]] = ..., max_attempts: _Optional[int] = ..., order: _Optional[str] = ..., q_divides_given_p: _Optional[_Union[Bound, _Mapping]] = ..., warning: _Optional[_Union[Refusal, _Mapping]] = ..., cost: _Optional[_Union[Cost, _Mapping]] = ..., q_residue: _Optional[str] = ..., q_modulus: _Optional[str] = ...) -> None: ...

class PrimeDensity(_message.Message):
    __slots__ = ["p", "primes_found", "terms"]
    PRIMES_FOUND_FIELD_NUMBER: _ClassVar[int]
    P_FIELD_NUMBER: _ClassVar[int]
    TERMS_FIELD_NUMBER: _ClassVar[int]
    p: int
    primes_found: int
    terms: int
    def __init__(self, p: _Optional[int] = ..., terms: _Optional[int] = ..., primes_found: _Optional[int] = ...) -> None: ...

class Refusal(_message.Message):
    __slots__ = ["field", "reason", "suggestions"]
    FIELD_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    SUGGESTIONS_FIELD_NUMBER: _ClassVar[int]
    field: str
    reason: str
    suggestions: _containers.RepeatedCompositeFieldContainer[Suggestion]
    def __init__(self, field: _Optional[str] = ..., reason: _Optional[str] = ..., suggestions: _Optional[_Iterable[_Union[Suggestion, _Mapping]]] = ...) -> None: ...

class Result(_message.Message):
    __slots__ = ["attempts", "draws", "failure", "index", "triple"]
    ATTEMPTS_FIELD_NUMBER: _ClassVar[int]
    DRAWS_FIELD_NUMBER: _ClassVar[int]
    FAILURE_FIELD_NUMBER: _ClassVar[int]
    INDEX_FIELD_NUMBER: _ClassVar[int]
    TRIPLE_FIELD_NUMBER: _ClassVar[int]
    attempts: int
    draws: Draws
    failure: Failure
    index: int
    triple: Triple
    def __init__(self, index: _Optional[int] = ..., triple: _Optional[_Union[Triple, _Mapping]] = ..., failure: _Optional[_Union[Failure, _Mapping]] = ..., draws: _Optional[_Union[Draws, _Mapping]] = ..., attempts: _Optional[int] = ...) -> None: ...

class SetBounds(_message.Message):
    __slots__ = ["composite", "failure", "max_indexes", "p_divides", "q_divides"]
    COMPOSITE_FIELD_NUMBER: _ClassVar[int]
    FAILURE_FIELD_NUMBER: _ClassVar[int]
    MAX_INDEXES_FIELD_NUMBER: _ClassVar[int]
    P_DIVIDES_FIELD_NUMBER: _ClassVar[int]
    Q_DIVIDES_FIELD_NUMBER: _ClassVar[int]
    composite: Bound
    failure: Bound
    max_indexes: int
    p_divides: Bound
    q_divides: Bound
    def __init__(self, max_indexes: _Optional[int] = ..., failure: _Optional[_Union[Bound, _Mapping]] = ..., composite: _Optional[_Union[Bound, _Mapping]] = ..., q_divides: _Optional[_Union[Bound, _Mapping]] = ..., p_divides: _Optional[_Union[Bound, _Mapping]] = ...) -> None: ...

class StatusDetails(_message.Message):
    __slots__ = ["code", "details", "message"]
    CODE_FIELD_NUMBER: _ClassVar[int]
    DETAILS_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    code: int
    details: _containers.RepeatedCompositeFieldContainer[_any_pb2.Any]
    message: str
    def __init__(self, code: _Optional[int] = ..., message: _Optional[str] = ..., details: _Optional[_Iterable[_Union[_any_pb2.Any, _Mapping]]] = ...) -> None: ...

class Suggestion(_message.Message):
    __slots__ = ["field", "value"]
    FIELD_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    field: str
    value: str
    def __init__(self, field: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...

class Triple(_message.Message):
    __slots__ = ["certificate", "generator", "lifted_omega", "omega", "order", "p", "p_evidence", "q", "q_evidence", "two_adic_root"]
    CERTIFICATE_FIELD_NUMBER: _ClassVar[int]
    GENERATOR_FIELD_NUMBER: _ClassVar[int]
    LIFTED_OMEGA_FIELD_NUMBER: _ClassVar[int]
    OMEGA_FIELD_NUMBER: _ClassVar[int]
    ORDER_FIELD_NUMBER: _ClassVar[int]
    P_EVIDENCE_FIELD_NUMBER: _ClassVar[int]
    P_FIELD_NUMBER: _ClassVar[int]
    Q_EVIDENCE_FIELD_NUMBER: _ClassVar[int]
    Q_FIELD_NUMBER: _ClassVar[int]
    TWO_ADIC_ROOT_FIELD_NUMBER: _ClassVar[int]
    certificate: str
    generator: str
    lifted_omega: str
    omega: str
    order: str
    p: str
    p_evidence: Evidence
    q: str
    q_evidence: Evidence
    two_adic_root: str
    def __init__(self, p: _Optional[str] = ..., q: _Optional[str] = ..., omega: _Optional[str] = ..., p_evidence: _Optional[_Union[Evidence, str]] = ..., q_evidence: _Optional[_Union[Evidence, str]] = ..., two_adic_root: _Optional[str] = ..., lifted_omega: _Optional[str] = ..., certificate: _Optional[str] = ..., order: _Optional[str] = ..., generator: _Optional[str] = ...) -> None: ...

class Verdict(_message.Message):
    __slots__ = ["certificate", "composite", "defect", "hint", "omega_order", "p_evidence", "q", "q_evidence", "reason", "valid"]
    CERTIFICATE_FIELD_NUMBER: _ClassVar[int]
    COMPOSITE_FIELD_NUMBER: _ClassVar[int]
    DEFECT_FIELD_NUMBER: _ClassVar[int]
    HINT_FIELD_NUMBER: _ClassVar[int]
    OMEGA_ORDER_FIELD_NUMBER: _ClassVar[int]
    P_EVIDENCE_FIELD_NUMBER: _ClassVar[int]
    Q_EVIDENCE_FIELD_NUMBER: _ClassVar[int]
    Q_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    VALID_FIELD_NUMBER: _ClassVar[int]
    certificate: str
    composite: Bound
    defect: Defect
    hint: Hint
    omega_order: str
    p_evidence: Evidence
    q: str
    q_evidence: Evidence
    reason: str
    valid: bool
    def __init__(self, valid: bool = ..., defect: _Optional[_Union[Defect, str]] = ..., reason: _Optional[str] = ..., p_evidence: _Optional[_Union[Evidence, str]] = ..., q_evidence: _Optional[_Union[Evidence, str]] = ..., composite: _Optional[_Union[Bound, _Mapping]] = ..., hint: _Optional[_Union[Hint, str]] = ..., certificate: _Optional[str] = ..., omega_order: _Optional[str] = ..., q: _Optional[str] = ...) -> None: ...

class VerifyRequest(_message.Message):
    __slots__ = ["certificate", "check_extras", "claims", "composite_probability", "factors", "primality", "triples"]
    CERTIFICATE_FIELD_NUMBER: _ClassVar[int]
    CHECK_EXTRAS_FIELD_NUMBER: _ClassVar[int]
    CLAIMS_FIELD_NUMBER: _ClassVar[int]
    COMPOSITE_PROBABILITY_FIELD_NUMBER: _ClassVar[int]
    FACTORS_FIELD_NUMBER: _ClassVar[int]
    PRIMALITY_FIELD_NUMBER: _ClassVar[int]
    TRIPLES_FIELD_NUMBER: _ClassVar[int]
    certificate: bool
    check_extras: bool
    claims: _containers.RepeatedCompositeFieldContainer[Claim]
    composite_probability: float
    factors: _containers.RepeatedScalarFieldContainer[str]
    primality: Primality
    triples: _containers.RepeatedCompositeFieldContainer[Triple]
    def __init__(self, triples: _Optional[_Iterable[_Union[Triple, _Mapping]]] = ..., primality: _Optional[_Union[Primality, str]] = ..., composite_probability: _Optional[float] = ..., check_extras: bool = ..., certificate: bool = ..., claims: _Optional[_Iterable[_Union[Claim, _Mapping]]] = ..., factors: _Optional[_Iterable[str]] = ...) -> None: ...

class VerifyResponse(_message.Message):
    __slots__ = ["strict", "verdicts"]
    STRICT_FIELD_NUMBER: _ClassVar[int]
    VERDICTS_FIELD_NUMBER: _ClassVar[int]
    strict: bool
    verdicts: _containers.RepeatedCompositeFieldContainer[Verdict]
    def __init__(self, verdicts: _Optional[_Iterable[_Union[Verdict, _Mapping]]] = ..., strict: bool = ...) -> None: ...

class Root(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Primality(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Rule(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Basis(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Evidence(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Step(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Hint(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Defect(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class DensityRange(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
