// The parameters of DSA and of X9.42 Diffie-Hellman (DHX), as OpenSSL saves
// them: a prime modulus p, and a generator g of prime order q.

#ifndef PRIMEAP_CLIENT_CLI_INPUT_OPENSSL_GROUPS_H_
#define PRIMEAP_CLIENT_CLI_INPUT_OPENSSL_GROUPS_H_

#include <cstdint>
#include <string_view>
#include <utility>

#include "absl/status/statusor.h"
#include "client/cli/input/form.h"

namespace primeap::input {

// Whether a file starts as DER does: with a sequence of integers.
bool StartsDer(std::string_view bytes);

// Whether a line is the first or the last of a block of PEM.
bool IsPemBoundary(std::string_view line);

// One group after another. DER has no lines, so each group counts as one.
class DerForm : public Form {
 public:
  DerForm(TextSource& source, RowBuilder& builder)
      : source_(source), builder_(builder) {}

  absl::StatusOr<bool> Next(TripleRow* row) override;

 private:
  TextSource& source_;
  RowBuilder& builder_;
  uint64_t groups_ = 0;
};

class PemForm : public Form {
 public:
  PemForm(ContentLines lines, RowBuilder& builder)
      : lines_(std::move(lines)), builder_(builder) {}

  absl::StatusOr<bool> Next(TripleRow* row) override;

 private:
  absl::StatusOr<bool> ReadBlock(const Line& begin, TripleRow* row);

  ContentLines lines_;
  RowBuilder& builder_;
};

}  // namespace primeap::input

#endif  // PRIMEAP_CLIENT_CLI_INPUT_OPENSSL_GROUPS_H_
