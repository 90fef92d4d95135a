#include "tests/support/shop.hpp"

namespace steelpost::test {
namespace {

constexpr const char* kSaw = "[[machine]]\nkind = 'beam-line'\n";

TEST_CASE("a length in inches is a fraction only where that is true") {
  const std::vector<std::pair<double, std::string>> rows{{0, "0\""},          {20.64, "13/16\""},
                                                         {28.57, "1 1/8\""},  {28.6, "1 1/8\""},
                                                         {22, "0.866\""},     {304.8, "12\""},
                                                         {609.55, "2'-0\""},  {3819.525, "12'-6 3/8\""},
                                                         {-12.7, "-1/2\""},   {3657.6 + 6.35, "12'-0 1/4\""},
                                                         {1003, "3'-3.488\""}};
  for (const auto& [mm, text] : rows) CHECK(drivers::Units{true}.length(mm) == text);
  CHECK(drivers::Units{}.length(28.57) == "28.6");
}

TEST_CASE("inches are read as shops write them") {
  const std::vector<std::pair<std::string, double>> rows{{"1.125", 1.125}, {"13/16", 0.8125},
                                                         {"1 1/8", 1.125}, {"1-1/8\"", 1.125},
                                                         {"40'", 480},     {"12'-6 3/8\"", 150.375}};
  for (const auto& [text, inches] : rows) CHECK(drivers::parse_inches(text).value_or(-1) == inches);
  for (const char* text : {"", "11/8", "1/0", "1,5", "-1", "nan", "1e3", "'", "1 1", "/"}) {
    CAPTURE(text);
    CHECK_FALSE(drivers::parse_inches(text).has_value());
  }
}

TEST_CASE("a plant file in inches gives the job of the same one in millimetres") {
  const std::string in_inches = std::string(kSaw) + "stock_lengths_in = [\"40'\", 600]\nkerf_in = '1/8'\n";
  const Shop shop(nc({}), in_inches);
  CHECK(shop.job() == Shop(nc({}), std::string(kSaw) + "stock_lengths_mm = [12192, 15240]\nkerf_mm = 3.175\n").job());
  CHECK(shop.stock.at(0).length.mm == 12192);

  const std::string printed = postproc::plant_as_toml(Shop(nc({}), "units = 'inches'\n" + in_inches).plant);
  CHECK(has(printed, "stock_lengths_in = [480, 600]"));
  CHECK(Shop(nc({}), printed).job() == shop.job());
}

TEST_CASE("a fault in a length in inches names its key") {
  const auto message = [](const char* lines) {
    return Shop(nc({}), kSaw + std::string(lines)).finding("BadPlant").message;
  };
  CHECK(has(message("kerf_in = 0.1\nkerf_mm = 2\n"), "both kerf_mm and kerf_in"));
  CHECK(has(message("kerf_in = 2\n"), "kerf_in takes inches from"));
  CHECK(has(message("kerf_in = 'an eighth'\n"), "\"13/16\""));
  CHECK(has(message("kerf_inch = 0.1\n"), "nearest known one is \"kerf_in\""));
}

}  // namespace
}  // namespace steelpost::test
