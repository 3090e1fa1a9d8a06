// Every flag of the primeap command: its help, its rule and a value that works.

#ifndef PRIMEAP_CLIENT_CLI_FLAGS_FLAGS_H_
#define PRIMEAP_CLIENT_CLI_FLAGS_FLAGS_H_

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace primeap::cli {

struct Flag {
  const char* name;
  // What help shows after the name: empty for a switch, a|b|c for a choice.
  const char* value;
  const char* help;
  // What the service or the client library calls it in errors.
  const char* field = "";
  const char* example = "";
  // Completes "must be ...". Whole numbers have `least` and `most` instead.
  const char* rule = "";
  uint64_t least = 0;
  uint64_t most = 0;
  // The environment variable that stands in for it.
  const char* variable = "";
};

// Puts flags in place of the field names in a message of the service:
// "q_bits is too small; try q_bits = 42" becomes "--q-bits is too small; try
// --q-bits 42". Only the flags of `command` are used.
std::string NameFlags(std::string_view message, std::string_view command);

namespace flags {

inline constexpr uint64_t kLastIndex = (uint64_t{1} << 63) - 1;

// One flag is easier to read on three lines than on eight.
// clang-format off

inline constexpr Flag kRule = {"--rule", "paper|tight|practical",
    "How to size p from --epsilon, --mu and --nu (default paper)", "rule", "tight"};
inline constexpr Flag kLambda = {"--lambda", "N",
    "p lies between N and 2N", "lambda_bound", "2^40",
    "a whole number from 2 to 2^16383 - 1"};
inline constexpr Flag kPBits = {"--p-bits", "N",
    "p has exactly N bits (with only --q-bits or --q-max: half of q's)",
    "p_bits", "31", "", 2, 16384};
inline constexpr Flag kP = {"--p", "PRIME",
    "A fixed p; only q and omega are random", "p", "65537",
    "an odd prime below 2^16384"};
inline constexpr std::array kRangeOfP = {&kRule, &kLambda, &kPBits, &kP};

inline constexpr Flag kQExponent = {"--q-exponent", "E",
    "q is at most lambda^E (default 6)", "q_exponent", "6", "", 2, 16384};
inline constexpr Flag kQBits = {"--q-bits", "N",
    "q has exactly N bits", "q_bits", "62", "", 3, 16384};
inline constexpr Flag kQMax = {"--q-max", "N",
    "q is at most N", "q_max", "2^62", "a whole number from 7 to 2^16384 - 1"};
inline constexpr std::array kRangeOfQ = {&kQExponent, &kQBits, &kQMax};

inline constexpr Flag kEpsilon = {"--epsilon", "CHANCE",
    "The chance of FAIL to aim for (default 2^-40)", "epsilon", "2^-40",
    "a number in (0, 1/2]"};
inline constexpr Flag kMaxAttempts = {"--max-attempts", "N",
    "Attempts before an index is a FAIL (default 1)", "max_attempts", "3", "",
    1, 255};
inline constexpr Flag kKBits = {"--k-bits", "N",
    "Bound the chance that q divides an unknown K of N bits", "k_bits", "1000",
    "", 1, UINT64_MAX};
inline constexpr Flag kMu = {"--mu", "CHANCE",
    "The most that this chance may be", "mu", "2^-40", "a number in (0, 1)"};
inline constexpr Flag kDBits = {"--d-bits", "N",
    "Bound the chance that p divides an unknown D of N bits", "d_bits", "1000",
    "", 1, UINT64_MAX};
inline constexpr Flag kNu = {"--nu", "CHANCE",
    "The most that this chance may be", "nu", "2^-20", "a number in (0, 1)"};
inline constexpr Flag kCompositeProbability = {"--composite-probability", "CHANCE",
    "The most chance of a composite p or q (default 2^-64)",
    "composite_probability", "2^-64", "a number in (0, 1)"};
inline constexpr Flag kPrimality = {"--primality", "probable|proven|aks",
    "How primes are established (default probable)", "primality", "proven"};
inline constexpr std::array kGuarantees = {&kEpsilon, &kMaxAttempts, &kKBits,
    &kMu, &kDBits, &kNu, &kPrimality, &kCompositeProbability};

inline constexpr Flag kTwoAdicity = {"--two-adicity", "T",
    "Make q = 1 mod 2^T p, and add a root of order 2^T", "two_adicity", "24",
    "", 1, 16384};
inline constexpr Flag kLift = {"--lift", "K",
    "Add the lift of omega to the integers modulo q^K", "lift_power", "2", "",
    1, UINT32_MAX};
inline constexpr Flag kCertificate = {"--certificate", "",
    "Add a proof of q that Math::Prime::Util can check", "certificate"};
inline constexpr std::array kExtras = {&kTwoAdicity, &kLift, &kCertificate};

inline constexpr Flag kCount = {"--count", "N",
    "How many indexes (default 1)", "count", "10", "", 1, kLastIndex + 1};
inline constexpr Flag kFirstIndex = {"--first-index", "I",
    "The first index (default 0)", "first_index", "0", "", 0, kLastIndex};
inline constexpr Flag kSeed = {"--seed", "TEXT",
    "The same seed gives the same triples (default: a random one)", "seed",
    "job-1", "text of 1 to 256 bytes"};
inline constexpr Flag kDistinct = {"--distinct", "",
    "Go on to later indexes until there are N different q"};
inline constexpr std::array kIndexes = {&kCount, &kFirstIndex, &kSeed, &kDistinct};

inline constexpr Flag kFile = {"--file", "FILE",
    "Triples in a table, JSON, our own text, PEM or DER; - is standard input", "", "triples.csv",
    "a path, or - for standard input"};
inline constexpr Flag kHex = {"--hex", "",
    "The numbers are hexadecimal, even without 0x"};
inline constexpr std::array kVerify = {&kFile, &kHex, &kPrimality,
    &kCompositeProbability};

inline constexpr Flag kBits = {"--bits", "FROM-TO",
    "The bit sizes of p (default 10-20)", "max_bits", "10-20",
    "a size from 2 to 24, or a rising range of them"};
inline constexpr Flag kRange = {"--range", "listing|caption",
    "k < 4^bits / 2p, as the paper ran it (the default), or k <= p / 2",
    "range", "listing"};
inline constexpr Flag kExact = {"--exact", "", "Count every k", "exact"};
inline constexpr Flag kSamples = {"--samples", "N",
    "Draws of k for each p (default: 1000 (bits - 9))", "samples", "1000", "",
    1, 1000000};
inline constexpr Flag kSampleSeed = {"--seed", "TEXT",
    "For the draws of k (default 1)", "seed", "2", "text of 1 to 256 bytes"};
inline constexpr Flag kSvg = {"--svg", "FILE",
    "Also draw each prime's share against p", "", "density.svg", "a path"};
inline constexpr std::array kDensity = {&kBits, &kRange, &kExact, &kSamples,
    &kSampleSeed, &kSvg};

inline constexpr Flag kService = {"--service", "NAME",
    "The service to ask about (default: the whole server's readiness)",
    "service", "liveness", "a name"};
inline constexpr std::array kHealth = {&kService};

inline constexpr Flag kFormat = {"--format", "text|csv|jsonl",
    "text is for people (the default)", "", "csv"};
inline constexpr Flag kTimeout = {"--timeout", "SECONDS",
    "Give up after this long (default: never; health: 5)", "timeout", "60",
    "a number of seconds above 0"};
inline constexpr std::array kGeneral = {&kFormat, &kTimeout};

inline constexpr Flag kTarget = {"--target", "ADDRESS[,ADDRESS...]",
    "Servers to ask; without any, the work is done in this process", "target",
    "127.0.0.1:50051", "host:port, or a list of those", 0, 0, "PRIMEAP_TARGET"};
inline constexpr Flag kRetryFor = {"--retry-for", "SECONDS",
    "How long to bear with servers that are down (default 5) or busy (30)", "",
    "60", "a number of seconds, 0 or more"};
inline constexpr Flag kTls = {"--tls", "",
    "Use TLS; each of the flags below implies it"};
inline constexpr Flag kTlsCa = {"--tls-ca", "FILE",
    "Trust these authorities, not the system's", "ca_file", "ca.pem",
    "a PEM file", 0, 0, "PRIMEAP_CLIENT_TLS_CA"};
inline constexpr Flag kTlsCert = {"--tls-cert", "FILE",
    "This client's certificate, for mutual TLS", "cert_file", "client.pem",
    "a PEM file", 0, 0, "PRIMEAP_CLIENT_TLS_CERT"};
inline constexpr Flag kTlsKey = {"--tls-key", "FILE",
    "Its private key", "key_file", "client.key",
    "a PEM file", 0, 0, "PRIMEAP_CLIENT_TLS_KEY"};
inline constexpr Flag kTlsServerName = {"--tls-server-name", "NAME",
    "The name on the servers' certificates (default: the first host)",
    "server_name", "localhost", "a host name", 0, 0,
    "PRIMEAP_CLIENT_TLS_SERVER_NAME"};
inline constexpr std::array kRemote = {&kTarget, &kRetryFor, &kTls, &kTlsCa,
    &kTlsCert, &kTlsKey, &kTlsServerName};

inline constexpr Flag kThreads = {"--threads", "N",
    "Threads that compute (default: one for each CPU)", "threads", "2", "",
    1, 1024};
inline constexpr Flag kKernel = {"--kernel", "auto|portable|avx2|ifma",
    "The arithmetic; all give the same triples (default auto)", "kernel", "auto"};
inline constexpr Flag kMaxAprclBits = {"--max-aprcl-bits", "N",
    "The most bits to prove by APR-CL, which is slow (default 1024)", "", "2048",
    "", 64, 16384};
inline constexpr std::array kEmbedded = {&kThreads, &kKernel, &kMaxAprclBits};

// clang-format on

}  // namespace flags
}  // namespace primeap::cli

#endif  // PRIMEAP_CLIENT_CLI_FLAGS_FLAGS_H_
