#pragma once

#include <toml++/toml.h>

#include "drivers/setting.hpp"
#include "postproc/order/order.hpp"

namespace steelpost::postproc {

// From the tables of a plant file to the fields that settings are bound to. Each fault is a finding with its line.
class TableReader {
 public:
  TableReader(const std::string& file, Order& order) : file_(file), order_(order) {}

  // `owner` begins a sentence: "A beam-line". `other_keys` are known, and left to the caller.
  void read(const toml::table& table, const std::vector<drivers::Setting>& settings, const std::string& owner,
            const std::vector<std::string_view>& other_keys);
  void refuse(const toml::node& node, Words words);
  [[nodiscard]] bool failed() const { return failed_; }

  // Keys of the file's top, which TOML puts into whatever table stands before them.
  std::vector<std::string_view> top_keys;

 private:
  void read_values(const toml::table& table, const std::vector<drivers::Setting>& settings, const std::string& owner,
                   const std::vector<std::string_view>& other_keys);
  void check_ranges(const toml::table& table, const std::vector<drivers::Setting>& settings);
  void read_rows(const toml::node& node, const drivers::Setting& setting, drivers::Rows& rows);
  void assign(const toml::node& node, const drivers::Setting& setting, double& field);
  void assign(const toml::node& node, const drivers::Setting& setting, int& field);
  void assign(const toml::node& node, const drivers::Setting& setting, bool& field);
  void assign(const toml::node& node, const drivers::Setting& setting, std::string& field);
  void assign(const toml::node& node, const drivers::Setting& setting, kernel::Point& field);
  template <typename Entry>
  void assign(const toml::node& node, const drivers::Setting& setting, std::vector<Entry>& field);

  const std::string& file_;
  Order& order_;
  bool in_inches_ = false;  // the key that is being read
  bool failed_ = false;
};

}  // namespace steelpost::postproc
