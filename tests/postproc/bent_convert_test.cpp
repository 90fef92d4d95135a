#include "drivers/shapes/bent_mesh.hpp"
#include "postproc/formats/convert/convert.hpp"
#include "tests/support/bent_meshes.hpp"
#include "tests/support/reading.hpp"

namespace steelpost::test {
namespace {

using postproc::Target;

std::string converted(const std::string& text, Target target) {
  postproc::Order order;
  const std::optional<std::string> result = convert("order", text, target, {}, order);
  return result.value_or(order.findings.empty() ? "" : order.findings.back().message);
}

// The distances between all ends of the finished wires, sorted. They do not depend on how the mesh lies.
std::vector<double> spans_mm(const std::string& text) {
  const postproc::Order order = read_text(text);
  REQUIRE_MESSAGE((order.items.size() == 1 && order.items[0].is_to_be_made()), text);
  std::vector<postproc::Vector> ends;
  for (const postproc::Polyline& line : centre_lines(order.items[0]))
    ends.insert(ends.end(), {line.front(), line.back()});
  std::vector<double> spans;
  for (const postproc::Vector one : ends) {
    for (const postproc::Vector other : ends) spans.push_back(norm(one - other));
  }
  std::ranges::sort(spans);
  return spans;
}

TEST_CASE("a mesh that is bent as one sheet keeps its shape through BVBS and back") {
  // 300 less half of what a corner saves, then 500 less one, and so on; it is turned, as its lower wires run along x.
  CHECK(has(converted(pxml(trough(), "mesh"), Target::bvbs), "s32@m@b600@v@Gyl295.7@w90@l491.4@w90@l295.7@w0@Y"));
  for (const std::string& steel :
       {trough(), masters({{0, 500}, {-90, 300}, {45, 100}}) + slave(100, 0) + slave(300, 0) + slave(500, -150),
        masters({{0, 300}, {90, 900}, {135, 100}}) + slave(100, 0) + slave(200, 0) + slave(300, 400)}) {
    const std::string original = pxml(steel, "mesh");
    const std::string record = converted(original, Target::bvbs);
    const std::string back = converted(record, Target::pxml);
    const auto same = [](double a_mm, double b_mm) { return std::abs(a_mm - b_mm) < 0.2; };
    CHECK(std::ranges::equal(spans_mm(original), spans_mm(record), same));
    CHECK(std::ranges::equal(spans_mm(original), spans_mm(back), same));
    const auto same_flat = [](const drivers::Wire& a, const drivers::Wire& b) {
      return distance(a.from, b.from) + distance(a.to, b.to) < 0.01;
    };
    CHECK(std::ranges::equal(read_text(record).items[0].workpiece.as<drivers::Mesh>().wires,
                             read_text(back).items[0].workpiece.as<drivers::Mesh>().wires, same_flat));
  }
}

TEST_CASE("BVBS holds no mesh whose wires are bent apart") {
  const std::string hooks = masters({{0, 500}, {90, 200}}) + slave(100, 7);
  const std::vector<std::pair<std::string, std::string>> rows{
      {hooks + slave(300, 7, {{0, 600}, {90, 100}}), "one direction"},
      {hooks + wire_along_x(0, 400, 900), "bent alike"},
      {hooks + slave(600, 7), "go along"},
      {masters({{0, 500}, {90, 200, 0, 30}}) + slave(100, 7), "up or down"},
  };
  for (const auto& [steel, cause] : rows) CHECK(has(converted(pxml(steel, "mesh"), Target::bvbs), cause));
}

}  // namespace
}  // namespace steelpost::test
