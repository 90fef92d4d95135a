// A program written against the library of 0.1. It sees only the installed headers.
#include <doctest/doctest.h>

#include <array>
#include <cstdlib>
#include <fstream>
#include <numbers>
#include <sstream>
#include <steelpost/kernel.hpp>
#include <steelpost/readers.hpp>

namespace {

using namespace steelpost;
using doctest::Approx;
using std::numbers::pi;

std::filesystem::path project_file(const std::string& name) {
  const char* root = std::getenv("STEELPOST_ROOT");
  return std::filesystem::path(root != nullptr ? root : ".") / name;
}

std::filesystem::path order(const std::string& name) { return project_file("tests/released/0.1/orders/" + name); }

FileInMemory in_memory(const std::string& name, const std::filesystem::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return {name, bytes.str()};
}

std::string errors_of(const Reading& reading) {
  std::string codes;
  for (const Finding& finding : reading.findings) {
    if (finding.severity == Severity::error) codes += finding.source + " " + finding.code + ";";
  }
  return codes;
}

TEST_CASE("library 0.1: a bar is read, and expanded into legs") {
  const Reading reading = read_files({order("reinforcement.pxml")});
  CHECK(errors_of(reading) == "");
  REQUIRE(reading.items.size() == 5);
  const Item& item = reading.items[1];
  CHECK(item.is_to_be_made());
  CHECK(item.kind == ItemKind::bar);
  CHECK(item.status == ItemStatus::ok);
  CHECK(item.line == 18);
  CHECK(item.count == 2);
  CHECK(item.order == "Campaign");
  CHECK(item.element == "Bars");
  CHECK(item.grade == "B500B");

  // Two legs of 150 at a right angle, of 8 mm on a mandrel of 48.
  const Bar& bar = item.workpiece.as<Bar>();
  CHECK(bar.diameter.mm == 8);
  std::array<kernel::BarLeg, 2> legs;
  const kernel::BarExpansion expansion = kernel::expand_bar(bar.segments, legs);
  CHECK(expansion.refusal == kernel::BarRefusal::none);
  CHECK(legs[0].straight.mm == Approx(150 - 28));
  CHECK(legs[0].bend.deg == 90);
  CHECK(expansion.cut_length.mm == Approx(2 * 122 + 28 * pi / 2));
}

TEST_CASE("library 0.1: a folder gives meshes, girders and parts") {
  const Reading reading = read_files({order("")});
  CHECK(errors_of(reading) == "");
  REQUIRE(reading.items.size() == 13);

  const Part& angle = reading.items[0].workpiece.as<Part>();
  CHECK(angle.profile == "L50x5");
  CHECK(angle.section.kind == kernel::SectionKind::angle);
  CHECK(angle.section.height.mm == 50);
  CHECK(reading.items[0].workpiece.find<Bar>() == nullptr);

  const Mesh& mesh = reading.items[1].workpiece.as<Mesh>();
  CHECK(mesh.wires.size() == 4);
  REQUIRE(mesh.bent != nullptr);
  CHECK(mesh.bent->wires.size() == 4);

  const Girder& girder = reading.items[4].workpiece.as<Girder>();
  CHECK(girder.length.mm == 400);
  CHECK(girder.profile.height.mm == 130);
}

TEST_CASE("library 0.1: files in memory find each other in any case, and none on disk") {
  const std::string folder = "examples/steel/bracket/";
  std::vector<FileInMemory> files{in_memory("K1.xas", project_file(folder + "K1.xas"))};
  FileInMemory on_disk = files[0];
  on_disk.bytes.insert(on_disk.bytes.find("K10.nc1"), std::filesystem::absolute(project_file(folder)).string());
  for (const auto& [name, file] : {std::pair{"K11.nc1", "K11.nc1"}, {"k12.NC1", "K12.nc1"}})
    files.push_back(in_memory(name, project_file(folder + file)));
  CHECK(!read_memory({on_disk, files[1], files[2]}, {.include_roots = {"/"}}).items.at(0).is_to_be_made());

  files.push_back(in_memory("K10.nc1", project_file(folder + "K10.nc1")));
  const Reading reading = read_memory(files);
  CHECK(errors_of(reading) == "");
  REQUIRE(reading.items.size() == 4);
  CHECK(reading.items[0].workpiece.as<Assembly>().members.size() == 4);
}

TEST_CASE("library 0.1: bad input gives findings") {
  CHECK(errors_of(read_files({"no such file"})) == "no such file CannotRead;");
  CHECK(errors_of(read_memory({{"empty", ""}})) == "empty EmptyFile;");
  CHECK(read_memory({{"letter", "Dear shop,"}}).some_input_unreadable);
  const Reading twice = read_memory({in_memory("a", order("angle.nc1")), in_memory("a", order("tube.nc1"))});
  CHECK(errors_of(twice) == "a CannotRead;");
  CHECK(twice.items.size() == 1);
}

TEST_CASE("library 0.1: the kernel finds crossings, offsets a kerf and plans a move") {
  std::array along{kernel::FlatWire{{0, 100}, {500, 100}, 0}, kernel::FlatWire{{0, 900}, {500, 900}, 1}};
  const std::array across{kernel::FlatWire{{200, 0}, {200, 400}, 2}};
  std::array<kernel::Crossing, 2> crossings;
  REQUIRE(kernel::find_crossings(along, {1, 0}, across, crossings) == 1);
  CHECK(crossings[0].at == kernel::Point{200, 100});

  kernel::HoleEdges storage;
  const auto slot = kernel::outline_of({.diameter = {20}, .stretch = {30, 0}}, storage);
  CHECK(kernel::area_mm2(slot) == Approx(30 * 20 + pi * 100));
  std::array<kernel::TorchEdge, kernel::kerf_storage_needed(8)> path;
  double burnt_mm = 0;
  for (const kernel::TorchEdge& each : kernel::offset_by_kerf(slot, {2}, {0.1}, path).path)
    burnt_mm += each.edge.length_mm();
  CHECK(burnt_mm == Approx(2 * 30 + 18 * pi));

  const kernel::MotionLimits limits{.speed = 1000, .acceleration = 10, .jerk = 1};
  const kernel::Profile profile = kernel::plan_rest_to_rest(1e6, limits).value_or(kernel::Profile{});
  CHECK(profile.ticks() > 1000);
  kernel::ProfileCursor cursor;
  cursor.start(profile, 1e6);
  CHECK(cursor.travelled_at(profile.ticks() / 2.0) == Approx(5e5));
}

}  // namespace
