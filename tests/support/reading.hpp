#pragma once

#include "postproc/order/layout.hpp"
#include "tests/support/shop.hpp"

// For tests of what a reader makes of a file, before any machine sees it.
namespace steelpost::test {

postproc::Order read_text(const std::string& text, const std::string& name = "order");
// The codes of its warnings and errors, with a blank between them.
std::string codes_of(const postproc::Order& order);
const drivers::Bar& bar_of(const postproc::Order& order, std::size_t item = 0);

// `text` with a DocInfo of that content.
std::string with_info(const std::string& text, const std::string& info);
std::string mode(const std::string& id, const std::string& value);

// `CHECK(point == At{{1, 2, 3}})`
struct At {
  postproc::Vector expected;
  double by_mm = 1e-6;

  friend bool operator==(postproc::Vector point, At at) { return norm(point - at.expected) <= at.by_mm; }
};

}  // namespace steelpost::test

template <>
struct doctest::StringMaker<steelpost::postproc::Vector> {
  static String convert(steelpost::postproc::Vector point) {
    return toString(point.x) + ", " + toString(point.y) + ", " + toString(point.z);
  }
};
