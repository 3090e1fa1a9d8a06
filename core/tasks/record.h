// The core's answers as named texts, under the names that primeap.proto uses.
// This is the one list of their fields: the C interface hands records out, and
// the server fills its messages from them.

#ifndef PRIMEAP_CORE_TASKS_RECORD_H_
#define PRIMEAP_CORE_TASKS_RECORD_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "primeap/distinct.h"
#include "primeap/fields.h"
#include "primeap/moduli.h"
#include "primeap/plan.h"
#include "primeap/refusal.h"
#include "primeap/results.h"
#include "primeap/verify.h"

namespace primeap {

class Record {
 public:
  // A value with parts gives a cell for each, such as "failure.at_most". Under
  // the name "", the parts keep their bare names.
  void Add(std::string_view name, std::string text);
  void Add(std::string_view name, const Integer& number);
  void Add(std::string_view name, Words number);
  void Add(std::string_view name, Evidence evidence);
  void Add(std::string_view name, Step step);
  void Add(std::string_view name, const Draws& draws);
  void Add(std::string_view name, const Bound& bound);
  void Add(std::string_view name, const Extras& extras);
  void Add(std::string_view name, const Refusal& refusal);
  void Add(std::string_view name, const Plan& plan);
  void Add(std::string_view name, const DistinctRule& rule);
  void Add(std::string_view name, const SetBounds& bounds);
  void Add(std::string_view name, const Verdict& verdict);
  void Add(std::string_view name, const Field& field);
  void Add(std::string_view name, uint64_t number);
  void AddReal(std::string_view name, double number);
  void AddSwitch(std::string_view name, bool is_on);

  template <class T>
  void Add(std::string_view name, const std::optional<T>& value) {
    if (value) Add(name, *value);
  }

  const auto& cells() const { return cells_; }
  // Null if there is no such cell.
  const std::string* Find(std::string_view name) const;
  std::string Json() const;

 private:
  class Level;

  std::string prefix_;
  std::vector<std::pair<std::string, std::string>> cells_;
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_TASKS_RECORD_H_
