// The constants that decide how fast the kernels and the search run, each with
// its trade-off. They were measured on Zen 5, and none changes a result. A
// vector kernel's choice of tiles for each size is the table at the end of its
// own file.
//
// Files compiled for wide instructions include this, so it holds constants
// only.

#ifndef PRIMEAP_CORE_KERNELS_TUNING_H_
#define PRIMEAP_CORE_KERNELS_TUNING_H_

#include <cstddef>
#include <cstdint>

namespace primeap {

// Trial division goes up to about bits^2 / kSieveDivisor. Dividing by a prime l
// costs in proportion to the bits, and spares one number in l its test, which
// costs in proportion to bits^3. The two balance where l grows as bits^2. A
// wider kernel speeds both up alike, so one constant serves all kernels.
inline constexpr uint64_t kSieveDivisor = 18;

// Doubling the greatest depth would save 5% of the tests at 6,000 bits and
// beyond, but double the tables.
inline constexpr uint64_t kMaxSieveDepth = 1 << 20;
inline constexpr uint64_t kMinSieveDepth = 32;

// Each stage of trial division goes this many times as far as the one before.
// Closer stages drop composites sooner, but each loads the survivors into the
// lanes again.
inline constexpr uint64_t kStageRatio = 8;

// From here to 64 bits, one machine word beats three of AVX2's limbs.
inline constexpr int kAvx2YieldsToWordsBits = 56;

// The portable kernel's own products beat GMP's only while they are unrolled,
// and their code grows with the square of the limbs. This is as many as a
// double word can sum: 1,278 bits. The shortest run two numbers at a time, to
// hide their latency, and serve every base; the others serve base 2.
inline constexpr int kMostColumnLimbs = 21;
inline constexpr int kMostInterleavedLimbs = 6;

// mpz_powm multiplies by entries of a table, where base 2 needs only a shift.
// The portable ladder saves that seventh of the work, but reduces in quadratic
// time, so that GMP draws level at about this size.
inline constexpr int kDoublingMaxBits = 4608;

// The last few slots of a batch cannot fill the lanes with useful work. Short
// numbers need few tests each, so they take more slots to make that end
// negligible. On Zen 5, more than 1,024 gains nothing.
inline constexpr size_t kBitsPerBatch = 65536;
inline constexpr size_t kMinBatch = 8;
inline constexpr size_t kMaxBatch = 1024;

// So few word-size indexes leave a vector kernel's lanes nearly empty, and the
// portable one is sooner done.
inline constexpr size_t kMostWordsWithoutLanes = 4;

// A screen draws at least this many numbers for each lane at a time. Only one
// in 6 to 15 outlives the sieve, so with fewer it would spend most of its time
// on setting up draws.
inline constexpr size_t kTriesPerLane = 6;
// Only one in 50 to 70 does for a long safe prime, so it takes up to this many
// times more, to fill the lanes of the sieve's last stage. More would leave the
// cache.
inline constexpr size_t kSafeTries = 40;

// A slice is the numbers that are exponentiated between two checkpoints. From
// this size on it is one vector, which takes some 40 microseconds. Below it, a
// slice holds as many vectors as take that long.
inline constexpr size_t kOneVectorBits = 512;

// Trial division takes this many slices between checkpoints, as it costs under
// a quarter of an exponentiation.
inline constexpr size_t kSieveSlices = 4;
// Above this size it takes only one, since that already lasts milliseconds.
inline constexpr int kOneVectorSieveBits = 4096;

}  // namespace primeap

#endif  // PRIMEAP_CORE_KERNELS_TUNING_H_
