#include "core/bench/contenders.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdint>
#include <iterator>
#include <stdexcept>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "primeap/generator.h"

namespace primeap {

std::vector<Peer> InstalledPeers() {
  std::vector<Peer> peers = {
#ifdef PRIMEAP_HAVE_FLINT
      FlintPeer(),
#endif
      GmpPeer(), BoostPeer(), OpenSslPeer()};
#ifdef PRIMEAP_HAVE_PARI
  peers.push_back(PariPeer());
#endif
#ifdef PRIMEAP_HAVE_CRYPTOPP
  peers.push_back(CryptoppPeer());
#endif
  return peers;
}

std::vector<Kernel> UsableKernels() {
  std::vector<Kernel> kernels(std::rbegin(kAllKernels), std::rend(kAllKernels));
  std::erase_if(kernels, [](Kernel kernel) {
    return kernel == Kernel::kAuto || !CheckKernel(kernel).ok();
  });
  return kernels;
}

Plan PlanFor(Size size) {
  if (size.has_fixed_order()) {
    return Plan::Create({.q_bits = size.q_bits, .order = size.fixed_order()})
        .value();
  }
  return Plan::Create({.p_bits = size.p_bits, .q_bits = size.q_bits}).value();
}

Workload PeerWorkload(const Peer& peer, Size size) {
  const TripleMaker make = peer.at_size(size);
  if (!make) return nullptr;
  Triple triple;
  make(&triple);
  const auto& [p, q, omega] = triple;
  const auto is_prime_of = [](const Integer& n, int bits) {
    return msb(n) + 1 == static_cast<size_t>(bits) &&
           mpz_probab_prime_p(n.backend().data(), 24) != 0;
  };
  const bool has_order =
      size.has_fixed_order()
          ? p == size.fixed_order() &&
                (p == 1 || Integer(powm(omega, p / 2, q)) != 1)
          : is_prime_of(p, size.p_bits) && omega != 1;
  if (!has_order || !is_prime_of(q, size.q_bits) ||
      Integer(powm(omega, p, q)) != 1) {
    throw std::runtime_error(peer.name + " made a wrong triple");
  }
  return [make] {
    make(nullptr);
    return 1;
  };
}

Workload BatchWorkload(Size size, Kernel kernel) {
  const Generator generator =
      Generator::Create(PlanFor(size), "benchmark", kernel).value();
  return [generator, next = uint64_t{0}]() mutable {
    const size_t count = generator.batch_size();
    next += count;
    return generator.Generate(next - count, count).value().size();
  };
}

Workload LoneWorkload(Size size, Kernel kernel) {
  return [size, kernel, next = uint64_t{0}]() mutable {
    const Generator generator =
        Generator::Create(PlanFor(size), "benchmark", kernel).value();
    return generator.Generate(next++, 1).value().size();
  };
}

size_t RunProgram(std::vector<std::string> words) {
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_WRONLY,
                                     0);
  }
  // An empty environment, so that PRIMEAP_TARGET cannot send the work away.
  char* environment[] = {nullptr};
  pid_t child = 0;
  const int error = posix_spawn(&child, arguments[0], &actions, nullptr,
                                arguments.data(), environment);
  posix_spawn_file_actions_destroy(&actions);
  int status = 0;
  rusage usage = {};
  if (error != 0 || wait4(child, &status, 0, &usage) != child || status != 0) {
    throw std::runtime_error(absl::StrJoin(words, " ") + " failed");
  }
  return usage.ru_maxrss * size_t{1024};
}

size_t RunCli(const std::string& cli, Size size, size_t count, int threads,
              Kernel kernel) {
  const bool is_fixed = size.has_fixed_order();
  return RunProgram(
      {cli, "generate", "--format", "csv", is_fixed ? "--order" : "--p-bits",
       absl::StrCat(is_fixed ? size.fixed_order() : size.p_bits), "--q-bits",
       absl::StrCat(size.q_bits), "--count", absl::StrCat(count), "--threads",
       absl::StrCat(threads), "--kernel", std::string(KernelName(kernel))});
}

}  // namespace primeap
