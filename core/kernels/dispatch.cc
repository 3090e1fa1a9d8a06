#include "core/kernels/arithmetic.h"

#ifdef __x86_64__
#include <cpuid.h>
#endif

#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"
#include "core/kernels/routines.h"
#include "core/kernels/tuning.h"
#include "primeap/kernel.h"
#include "primeap/refusal.h"

namespace primeap {
namespace {

// The compiler's check also asks whether the system saves the wide registers.
bool CpuHas(Kernel kernel) {
#ifdef __x86_64__
  if (kernel == Kernel::kAvx2) return __builtin_cpu_supports("avx2");
  if (kernel == Kernel::kAvx512) return __builtin_cpu_supports("avx512f");
  if (kernel == Kernel::kIfma) {
    return CpuHas(Kernel::kAvx512) && __builtin_cpu_supports("avx512ifma");
  }
#endif
  return kernel == Kernel::kAuto || kernel == Kernel::kPortable;
}

#ifdef __x86_64__
// Cannon Lake has IFMA without it. Clang 14 cannot ask for it by name.
bool CpuHasVaes() {
  static const bool has = [] {
    unsigned unused = 0;
    unsigned features = 0;
    return __get_cpuid_count(7, 0, &unused, &unused, &features, &unused) != 0 &&
           (features & bit_VAES) != 0;
  }();
  return has;
}
#endif

}  // namespace

std::string_view KernelName(Kernel kernel) {
  switch (kernel) {
    case Kernel::kPortable:
      return "portable";
    case Kernel::kAvx2:
      return "avx2";
    case Kernel::kAvx512:
      return "avx512";
    case Kernel::kIfma:
      return "ifma";
    case Kernel::kAuto:
      break;
  }
  return "auto";
}

absl::StatusOr<Kernel> ParseKernel(std::string_view name) {
  for (const Kernel kernel : kAllKernels) {
    if (name == KernelName(kernel)) return kernel;
  }
  return absl::InvalidArgumentError(
      "kernel must be auto, portable, avx2, avx512 or ifma");
}

absl::Status CheckKernel(Kernel kernel) {
  if (CpuHas(kernel)) return absl::OkStatus();
  std::string usable;
  for (const Kernel other : kAllKernels) {
    if (!CpuHas(other)) continue;
    absl::StrAppend(&usable, usable.empty() ? "" : ", ",
                    std::string(KernelName(other)));
  }
  return ToStatus(
      {"", absl::StrCat("`kernel` ", std::string(KernelName(kernel)),
                        " needs instructions that this CPU lacks; use one of: ",
                        usable)});
}

Kernel WidestKernel() {
  Kernel widest = Kernel::kPortable;
  for (const Kernel kernel : kAllKernels) {
    if (CpuHas(kernel)) widest = kernel;
  }
  return widest;
}

KernelOperations ChooseRoutines([[maybe_unused]] Kernel kernel, int bits) {
#ifdef __x86_64__
  if (kernel == Kernel::kAuto) kernel = WidestKernel();
  if (kernel == Kernel::kIfma) {
    KernelOperations routines = IfmaRoutines(bits);
    if (!CpuHasVaes()) routines.encrypt = nullptr;
    return routines;
  }
  if (kernel == Kernel::kAvx512) return Avx512Routines(bits);
  // Only a virtual machine is likely to have AVX2 and hide FMA.
  if (kernel == Kernel::kAvx2 && __builtin_cpu_supports("fma")) {
    KernelOperations routines = Avx2Routines(bits);
    if (kAvx2YieldsToWordsBits > bits || bits > 64) return routines;
    KernelOperations words = PortableRoutines(bits);
    words.sieve = routines.sieve;
    words.sieve_format = routines.sieve_format;
    return words;
  }
#endif
  return PortableRoutines(bits);
}

}  // namespace primeap
