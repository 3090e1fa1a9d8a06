from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

BASIS_HEURISTIC: Basis
BASIS_PROVEN: Basis
BASIS_UNSPECIFIED: Basis
DEFECT_OMEGA_OUT_OF_RANGE: Defect
DEFECT_P_DOES_NOT_DIVIDE: Defect
DEFECT_P_NOT_PRIME: Defect
DEFECT_Q_NOT_PRIME: Defect
DEFECT_UNSPECIFIED: Defect
DEFECT_WRONG_ORDER: Defect
DENSITY_RANGE_CAPTION: DensityRange
DENSITY_RANGE_LISTING: DensityRange
DENSITY_RANGE_UNSPECIFIED: DensityRange
DESCRIPTOR: _descriptor.FileDescriptor
EVIDENCE_AKS: Evidence
EVIDENCE_APRCL: Evidence
EVIDENCE_DETERMINISTIC: Evidence
EVIDENCE_MILLER_RABIN: Evidence
EVIDENCE_POCKLINGTON: Evidence
EVIDENCE_ROOT_WITNESS: Evidence
EVIDENCE_UNSPECIFIED: Evidence
PRIMALITY_AKS: Primality
PRIMALITY_PROBABLE: Primality
PRIMALITY_PROVEN: Primality
PRIMALITY_UNSPECIFIED: Primality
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

class ComputePlanRequest(_message.Message):
    __slots__ = ["parameters"]
    PARAMETERS_FIELD_NUMBER: _ClassVar[int]
    parameters: Parameters
    def __init__(self, parameters: _Optional[_Union[Parameters, _Mapping]] = ...) -> None: ...

class ComputePlanResponse(_message.Message):
    __slots__ = ["plan"]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    plan: Plan
    def __init__(self, plan: _Optional[_Union[Plan, _Mapping]] = ...) -> None: ...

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
    __slots__ = ["plan", "results", "seed"]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    plan: Plan
    results: _containers.RepeatedCompositeFieldContainer[Result]
    seed: str
    def __init__(self, seed: _Optional[str] = ..., plan: _Optional[_Union[Plan, _Mapping]] = ..., results: _Optional[_Iterable[_Union[Result, _Mapping]]] = ...) -> None: ...

class GenerateStreamRequest(_message.Message):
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

class GenerateStreamResponse(_message.Message):
    __slots__ = ["plan", "results", "seed"]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    plan: Plan
    results: _containers.RepeatedCompositeFieldContainer[Result]
    seed: str
    def __init__(self, seed: _Optional[str] = ..., plan: _Optional[_Union[Plan, _Mapping]] = ..., results: _Optional[_Iterable[_Union[Result, _Mapping]]] = ...) -> None: ...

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

class Parameters(_message.Message):
    __slots__ = ["certificate", "composite_probability", "d_bits", "epsilon", "k_bits", "lambda_bound", "lift_power", "max_attempts", "mu", "nu", "p", "p_bits", "primality", "q_bits", "q_exponent", "q_max", "rule", "two_adicity"]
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
    PRIMALITY_FIELD_NUMBER: _ClassVar[int]
    P_BITS_FIELD_NUMBER: _ClassVar[int]
    P_FIELD_NUMBER: _ClassVar[int]
    Q_BITS_FIELD_NUMBER: _ClassVar[int]
    Q_EXPONENT_FIELD_NUMBER: _ClassVar[int]
    Q_MAX_FIELD_NUMBER: _ClassVar[int]
    RULE_FIELD_NUMBER: _ClassVar[int]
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
    p: str
    p_bits: int
    primality: Primality
    q_bits: int
    q_exponent: int
    q_max: str
    rule: Rule
    two_adicity: int
    def __init__(self, epsilon: _Optional[float] = ..., rule: _Optional[_Union[Rule, str]] = ..., lambda_bound: _Optional[str] = ..., p_bits: _Optional[int] = ..., p: _Optional[str] = ..., q_exponent: _Optional[int] = ..., q_bits: _Optional[int] = ..., q_max: _Optional[str] = ..., max_attempts: _Optional[int] = ..., k_bits: _Optional[int] = ..., mu: _Optional[float] = ..., d_bits: _Optional[int] = ..., nu: _Optional[float] = ..., composite_probability: _Optional[float] = ..., two_adicity: _Optional[int] = ..., lift_power: _Optional[int] = ..., primality: _Optional[_Union[Primality, str]] = ..., certificate: bool = ...) -> None: ...

class Plan(_message.Message):
    __slots__ = ["budget", "composite", "epsilon", "failure", "max_attempts", "p_bias", "p_divides", "p_max", "p_min", "q_divides", "q_max", "q_min", "same_q", "stream_format", "theorem1_applies", "theorem2_applies"]
    BUDGET_FIELD_NUMBER: _ClassVar[int]
    COMPOSITE_FIELD_NUMBER: _ClassVar[int]
    EPSILON_FIELD_NUMBER: _ClassVar[int]
    FAILURE_FIELD_NUMBER: _ClassVar[int]
    MAX_ATTEMPTS_FIELD_NUMBER: _ClassVar[int]
    P_BIAS_FIELD_NUMBER: _ClassVar[int]
    P_DIVIDES_FIELD_NUMBER: _ClassVar[int]
    P_MAX_FIELD_NUMBER: _ClassVar[int]
    P_MIN_FIELD_NUMBER: _ClassVar[int]
    Q_DIVIDES_FIELD_NUMBER: _ClassVar[int]
    Q_MAX_FIELD_NUMBER: _ClassVar[int]
    Q_MIN_FIELD_NUMBER: _ClassVar[int]
    SAME_Q_FIELD_NUMBER: _ClassVar[int]
    STREAM_FORMAT_FIELD_NUMBER: _ClassVar[int]
    THEOREM1_APPLIES_FIELD_NUMBER: _ClassVar[int]
    THEOREM2_APPLIES_FIELD_NUMBER: _ClassVar[int]
    budget: Draws
    composite: Bound
    epsilon: float
    failure: Bound
    max_attempts: int
    p_bias: Bound
    p_divides: Bound
    p_max: str
    p_min: str
    q_divides: Bound
    q_max: str
    q_min: str
    same_q: Bound
    stream_format: int
    theorem1_applies: bool
    theorem2_applies: bool
    def __init__(self, p_min: _Optional[str] = ..., p_max: _Optional[str] = ..., q_min: _Optional[str] = ..., q_max: _Optional[str] = ..., epsilon: _Optional[float] = ..., budget: _Optional[_Union[Draws, _Mapping]] = ..., stream_format: _Optional[int] = ..., theorem1_applies: bool = ..., theorem2_applies: bool = ..., failure: _Optional[_Union[Bound, _Mapping]] = ..., p_bias: _Optional[_Union[Bound, _Mapping]] = ..., composite: _Optional[_Union[Bound, _Mapping]] = ..., same_q: _Optional[_Union[Bound, _Mapping]] = ..., q_divides: _Optional[_Union[Bound, _Mapping]] = ..., p_divides: _Optional[_Union[Bound, _Mapping]] = ..., max_attempts: _Optional[int] = ...) -> None: ...

class PrimeDensity(_message.Message):
    __slots__ = ["p", "primes_found", "terms"]
    PRIMES_FOUND_FIELD_NUMBER: _ClassVar[int]
    P_FIELD_NUMBER: _ClassVar[int]
    TERMS_FIELD_NUMBER: _ClassVar[int]
    p: int
    primes_found: int
    terms: int
    def __init__(self, p: _Optional[int] = ..., terms: _Optional[int] = ..., primes_found: _Optional[int] = ...) -> None: ...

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

class Triple(_message.Message):
    __slots__ = ["certificate", "lifted_omega", "omega", "p", "p_evidence", "q", "q_evidence", "two_adic_root"]
    CERTIFICATE_FIELD_NUMBER: _ClassVar[int]
    LIFTED_OMEGA_FIELD_NUMBER: _ClassVar[int]
    OMEGA_FIELD_NUMBER: _ClassVar[int]
    P_EVIDENCE_FIELD_NUMBER: _ClassVar[int]
    P_FIELD_NUMBER: _ClassVar[int]
    Q_EVIDENCE_FIELD_NUMBER: _ClassVar[int]
    Q_FIELD_NUMBER: _ClassVar[int]
    TWO_ADIC_ROOT_FIELD_NUMBER: _ClassVar[int]
    certificate: str
    lifted_omega: str
    omega: str
    p: str
    p_evidence: Evidence
    q: str
    q_evidence: Evidence
    two_adic_root: str
    def __init__(self, p: _Optional[str] = ..., q: _Optional[str] = ..., omega: _Optional[str] = ..., p_evidence: _Optional[_Union[Evidence, str]] = ..., q_evidence: _Optional[_Union[Evidence, str]] = ..., two_adic_root: _Optional[str] = ..., lifted_omega: _Optional[str] = ..., certificate: _Optional[str] = ...) -> None: ...

class Verdict(_message.Message):
    __slots__ = ["composite", "defect", "p_evidence", "q_evidence", "reason", "valid"]
    COMPOSITE_FIELD_NUMBER: _ClassVar[int]
    DEFECT_FIELD_NUMBER: _ClassVar[int]
    P_EVIDENCE_FIELD_NUMBER: _ClassVar[int]
    Q_EVIDENCE_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    VALID_FIELD_NUMBER: _ClassVar[int]
    composite: Bound
    defect: Defect
    p_evidence: Evidence
    q_evidence: Evidence
    reason: str
    valid: bool
    def __init__(self, valid: bool = ..., defect: _Optional[_Union[Defect, str]] = ..., reason: _Optional[str] = ..., p_evidence: _Optional[_Union[Evidence, str]] = ..., q_evidence: _Optional[_Union[Evidence, str]] = ..., composite: _Optional[_Union[Bound, _Mapping]] = ...) -> None: ...

class VerifyRequest(_message.Message):
    __slots__ = ["composite_probability", "primality", "triples"]
    COMPOSITE_PROBABILITY_FIELD_NUMBER: _ClassVar[int]
    PRIMALITY_FIELD_NUMBER: _ClassVar[int]
    TRIPLES_FIELD_NUMBER: _ClassVar[int]
    composite_probability: float
    primality: Primality
    triples: _containers.RepeatedCompositeFieldContainer[Triple]
    def __init__(self, triples: _Optional[_Iterable[_Union[Triple, _Mapping]]] = ..., primality: _Optional[_Union[Primality, str]] = ..., composite_probability: _Optional[float] = ...) -> None: ...

class VerifyResponse(_message.Message):
    __slots__ = ["verdicts"]
    VERDICTS_FIELD_NUMBER: _ClassVar[int]
    verdicts: _containers.RepeatedCompositeFieldContainer[Verdict]
    def __init__(self, verdicts: _Optional[_Iterable[_Union[Verdict, _Mapping]]] = ...) -> None: ...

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

class Defect(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class DensityRange(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
