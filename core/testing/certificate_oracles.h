// For tests: Math::Prime::Util and PARI, as judges and makers of certificates.

#ifndef PRIMEAP_CORE_TESTING_CERTIFICATE_ORACLES_H_
#define PRIMEAP_CORE_TESTING_CERTIFICATE_ORACLES_H_

#include <unistd.h>

#include <cstdio>
#include <fstream>
#include <map>
#include <sstream>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "core/testing/oracles.h"
#include "gtest/gtest.h"
#include "primeap/integer.h"

namespace primeap {

// What a shell command prints, given `input`.
inline std::string OutputFor(const std::string& command,
                             const std::string& input) {
  const std::string path =
      absl::StrCat(testing::TempDir(), "/primeap-oracle-", getpid());
  std::ofstream(path) << input;
  std::string output = OutputOf(absl::StrCat(command, " < '", path, "'"));
  std::remove(path.c_str());
  return output;
}

// A 1 or a 0 for each certificate, from Math::Prime::Util's verify_prime.
inline std::string MpuVerdicts(const std::vector<std::string>& certificates) {
  return OutputFor(
      "perl -MMath::Prime::Util=verify_prime -0777 -ne "
      "'print eval { verify_prime($_) } ? 1 : 0 for split /@/' 2> /dev/null",
      absl::StrJoin(certificates, "@"));
}

// Math::Prime::Util's own certificate for a prime.
inline std::string MpuCertificate(const Integer& n) {
  return OutputOf(
      "perl -MMath::Prime::Util=prime_certificate "
      "-e 'print prime_certificate(shift)' " +
      n.str());
}

// A 1 or a 0 for each run of ECPP blocks, from PARI's primecertisvalid.
inline std::string PariVerdicts(const std::vector<std::string>& certificates) {
  std::istringstream words(absl::StrJoin(certificates, "\n"));
  std::map<std::string, std::string> value;
  std::vector<std::string> steps;
  std::string script;
  for (std::string last, word; words >> word; last = word) {
    value[last] = word;
    if (last != "Y") continue;
    steps.push_back(absl::StrCat(
        "[", value["N"], ",", value["N"], "+1-", value["M"], ",", value["M"],
        "/", value["Q"], ",", value["A"], ",[", value["X"], ",", word, "]]"));
    if (Integer(value["Q"]) >> 64 != 0) continue;
    absl::StrAppend(&script, "print1(primecertisvalid([",
                    absl::StrJoin(steps, ","), "]))\n");
    steps.clear();
  }
  std::string verdicts = OutputFor("gp -q -f -D nbthreads=1", script);
  std::erase(verdicts, '\n');
  return verdicts;
}

}  // namespace primeap

#endif  // PRIMEAP_CORE_TESTING_CERTIFICATE_ORACLES_H_
