#pragma once

#include <string>
#include <variant>
#include <vector>

#include "kernel/math/plane.hpp"

namespace steelpost::drivers {

class Rows;

// A key of the plant file, bound to a field. Every number in it must lie between `least` and `most`.
struct Setting {
  const char* key;
  const char* comment;
  std::variant<double*, int*, bool*, std::string*, std::vector<double>*, std::vector<kernel::Point>*,
               std::vector<std::string>*, Rows*>
      field;
  double least = 0;
  double most = 0;
  std::vector<const char*> choices;  // every text in it must be one of these, where there are any
  bool required = false;             // in a row
};

// A list of tables, such as [[machine.coils]]. A row holds no rows of its own.
class Rows {
 public:
  [[nodiscard]] virtual std::size_t size() const = 0;
  virtual void resize(std::size_t size) = 0;
  virtual std::vector<Setting> settings_of(std::size_t row) = 0;

 protected:
  ~Rows() = default;
};

// `Row` has `std::vector<Setting> settings()`.
template <typename Row>
class RowsOf final : public Rows {
 public:
  [[nodiscard]] std::size_t size() const override { return rows.size(); }
  void resize(std::size_t size) override { rows.resize(size); }
  std::vector<Setting> settings_of(std::size_t row) override { return rows[row].settings(); }

  std::vector<Row> rows;
};

}  // namespace steelpost::drivers
