#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Tables as spreadsheets save them.
namespace steelpost::postproc::csv {

struct Record {
  std::uint32_t line = 0;
  std::vector<std::string> cells;  // without quotes and outer blanks
  bool is_cut_off = false;         // a quote in it is never closed
};

class Reader {
 public:
  Reader(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  // The next one that is not empty.
  std::optional<Record> next();

 private:
  std::string cell(Record& record);

  std::string_view rest_;
  char separator_;
  std::uint32_t line_ = 1;
};

// What a number may mean: "1,250" is 1250 or 1.25, and "1.250,5" and "1 250.5" have one meaning.
std::vector<double> readings_of(std::string_view text);

}  // namespace steelpost::postproc::csv
