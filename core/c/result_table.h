// A table of random triples and FAILs.

#ifndef PRIMEAP_CORE_C_RESULT_TABLE_H_
#define PRIMEAP_CORE_C_RESULT_TABLE_H_

#include <memory>
#include <string>
#include <utility>

#include "core/c/table.h"
#include "primeap/plan.h"
#include "primeap/results.h"

namespace primeap::c {

class ResultTable : public primeap_table {
 public:
  ResultTable(std::shared_ptr<const Plan> plan, Results results,
              std::string seed)
      : plan_(std::move(plan)), results_(std::move(results)) {
    head.Add("seed", std::move(seed));
  }

  size_t size() const override { return results_.size(); }

  Record Row(size_t row) const override {
    const Outcome& outcome = results_.outcome(row);
    Record record;
    record.Add("index", outcome.index);
    record.Add("attempts", uint64_t{outcome.attempts});
    record.Add("draws", outcome.draws);
    if (outcome.failed_step) {
      record.Add("step", outcome.failed_step);
      record.Add("advice", FailureAdvice(*plan_, *outcome.failed_step));
      return record;
    }
    record.Add("p", results_.p(row));
    record.Add("order", plan_->parameters().order);
    record.Add("q", results_.q(row));
    record.Add("omega", results_.omega(row));
    record.Add("p_evidence", outcome.p_evidence);
    record.Add("q_evidence", outcome.q_evidence);
    record.Add("", results_.extras(row));
    return record;
  }

  bool FillDirectly(std::string_view name, WordColumn& column) const override {
    const Results& all = results_;
    if (name == "p") return column.Fill([&](size_t i) { return all.p(i); });
    if (name == "q") return column.Fill([&](size_t i) { return all.q(i); });
    if (name == "omega") {
      return column.Fill([&](size_t i) { return all.omega(i); });
    }
    using Get = uint64_t (*)(const Outcome&);
    // The proto counts the values of an enumeration from 1.
    static constexpr std::pair<std::string_view, Get> kOutcomeCells[] = {
        {"index", [](const Outcome& of) { return of.index; }},
        {"attempts", [](const Outcome& of) { return uint64_t{of.attempts}; }},
        {"draws.p", [](const Outcome& of) { return uint64_t{of.draws.p}; }},
        {"draws.q", [](const Outcome& of) { return uint64_t{of.draws.q}; }},
        {"draws.omega",
         [](const Outcome& of) { return uint64_t{of.draws.omega}; }},
        {"step",
         [](const Outcome& of) {
           return of.failed_step ? static_cast<uint64_t>(*of.failed_step) + 1
                                 : 0;
         }},
        {"p_evidence",
         [](const Outcome& of) {
           return of.failed_step ? 0 : static_cast<uint64_t>(of.p_evidence) + 1;
         }},
        {"q_evidence", [](const Outcome& of) {
           return of.failed_step ? 0 : static_cast<uint64_t>(of.q_evidence) + 1;
         }}};
    for (const auto& cell : kOutcomeCells) {
      if (name != cell.first) continue;
      return column.Fill([&](size_t i) { return cell.second(all.outcome(i)); });
    }
    return false;
  }

 private:
  std::shared_ptr<const Plan> plan_;
  Results results_;
};

}  // namespace primeap::c

#endif  // PRIMEAP_CORE_C_RESULT_TABLE_H_
