#pragma once

#include <map>

#include "tests/support/station.hpp"

namespace steelpost::test {

// One block of a machine return.
struct Feedback {
  std::string file;
  std::multimap<std::string, std::string> entries;  // its attributes, fields and FbVals, by name

  // Empty where it has none.
  std::string operator[](const std::string& name) const;
  [[nodiscard]] std::vector<std::string> all(const std::string& name) const;
};

// Reads a station's returns and deletes them, as an MES does.
class Mes {
 public:
  explicit Mes(const Scratch& scratch) : folder_(scratch.path("data/return")) {}

  // It asserts nothing, so any one thread may call it.
  void collect();
  [[nodiscard]] std::vector<Feedback> with_code(const std::string& code) const;
  // The sums of PieceCount, by "OrdNo GlobalID".
  [[nodiscard]] std::map<std::string, int> produced() const;
  // Collects until so many pieces have come in all.
  bool awaits(int pieces, int most_s = 60);

  std::vector<std::string> files;  // as they came
  std::vector<Feedback> blocks;
  std::string faults;  // files that were not whole, or came twice

 private:
  std::string folder_;
};

// The value on the line of /metrics that starts with `sample`.
double metric(const Station& station, const std::string& sample);

}  // namespace steelpost::test
