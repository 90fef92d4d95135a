#include <random>

#include "drivers/shapes/mesh.hpp"
#include "postproc/formats/bvbs/writer.hpp"
#include "tests/support/bars.hpp"
#include "tests/support/check.hpp"
#include "tests/support/orders.hpp"

namespace steelpost::test {
namespace {

using kernel::BarSegment;
using postproc::Item;

struct Written {
  explicit Written(const Item& item, std::uint64_t count = 2)
      : record(postproc::bvbs::record_of(item, count, remarks).value_or("")) {}

  [[nodiscard]] std::string says() const { return remarks.list().empty() ? "" : remarks.list().back().text; }

  postproc::Remarks remarks;
  std::string record;
};

Item item_of(std::vector<BarSegment> segments, double diameter_mm = 12) {
  return {.id = "7", .grade = "B500B", .workpiece = drivers::Bar{{diameter_mm}, "B500B", std::move(segments)}};
}

BarSegment leg(double bend_deg, double length_mm, double twist_deg = 0, double radius_mm = 30) {
  return {{twist_deg}, {bend_deg}, {radius_mm}, {length_mm}};
}

BarSegment arc(double bend_deg, double radius_mm, double length_mm = 0, double pitch_mm = 0) {
  return {.bend = {bend_deg}, .radius = {radius_mm}, .length = {length_mm}, .rolled = true, .pitch = {pitch_mm}};
}

TEST_CASE("a record has outer legs, the mandrel, the given count and its checksum") {
  // 975.1 mm of 0.888 kg/m.
  CHECK(Written(item_of({leg(0, 394), leg(90, 594)}), 25).record + "\r\n" ==
        closed("BF2D@Hj@r@i@p7@l1000@n25@e0.866@d12@gB500B@s48@v@Gl400@w90@l600@w0@"));
  CHECK(has(Written(item_of({leg(0, 150), leg(360, 150, 0, 150)})).record, "s0@v@Gr144@w360@w0@C"));
  CHECK(has(Written(item_of({leg(0, 394), leg(90, 594, 0, 0)})).record, "s0@v@Gl400@w90@l600@w0@C"));
  CHECK(has(Written(item_of({leg(30, 94, 45), leg(90, 88, 20), leg(90, 94, 180)})).record,
            "Gl100@w90@l100@w-90@l100@w0@C"));
  CHECK(has(Written(item_of({leg(0, 300), leg(90, 200), leg(90, 100, 90)})).record,
            "l624@n2@e0.51@d12@gB500B@s48@v@Gx300@y0@z0@x0@y0@z200@x0@y-100@z0@C"));
}

TEST_CASE("a record that is read is written as it was") {
  const std::vector<std::pair<std::string, std::string>> rows{
      {"BF2D", "Gl100@w180@l600@w-135@l100@w0@"},          {"BF2D", "Gl400@w45@l424.5@w-5.7@l300@w0@"},
      {"BF2D", "Gl400@w90@l200@w0@r400@w-90@w0@l400@w0@"}, {"BF2D", "Gl400@w90@l300@w0@Ma@b@c@nAcme@oT12@p2@"},
      {"BFWE", "Gr300@w-360@n6@g100@n12.5@g200@"},
  };
  for (const auto& [type, blocks] : rows) {
    const std::string record = Written(Read(bvbs_bar(blocks, type)).item()).record;
    CHECK_MESSAGE(record.starts_with(type + "@HjDepot@rS-4@ib@p7@l"), record);
    CHECK_MESSAGE(has(record, "@v@" + blocks + "C"), record);
  }
  CHECK(has(Written(Read(bvbs_bar("l900.5@At6@p140@p760@")).item()).record,
            "l900.5@n2@e0.799@d12@gB500B@s0@v@At6@p140@p760@C"));
}

TEST_CASE("shapes that BVBS has no plain form for still come back") {
  const std::vector<std::vector<BarSegment>> shapes{
      {leg(0, 300), leg(90, 400), leg(-90, 300, 0, 96)},
      {leg(0, 0), leg(240, 0, 0, 1000)},
      {leg(0, 404), leg(104, 0, 0, 200), leg(-208, 0, 0, 1000), leg(104, 404, 0, 200)},
      {leg(0, 400), leg(45, 0), arc(90, 406), leg(45, 400)},
      {leg(0, 0), arc(400, 295)},
      {leg(0, 0), arc(12.3456, 40'000)},
      {leg(0, 0), arc(-900, 200, 0, 75)},
      {leg(0, 300), leg(270, 200), leg(180, 200, 60)},
      {leg(0, 300), leg(90, 0), leg(90, 200, 90)},
  };
  for (const std::vector<BarSegment>& segments : shapes) {
    const Item item = item_of(segments);
    const Written written(item);
    CAPTURE(written.record);
    const Read read(written.record);
    CHECK(!has(read.codes(), "HeaderDiffers"));
    CHECK(shape_difference_mm(item.workpiece.as<drivers::Bar>(), read.bar()) < 0.2);
  }
}

TEST_CASE("what a record cannot hold is said") {
  for (const Item& item : {item_of({leg(0, 300), leg(90, 400), leg(90, 300, 90, 96)}),
                           item_of({leg(0, 300), arc(720, 200, 0, 50)}), Item{.kind = postproc::ItemKind::girder}}) {
    const Written written(item);
    CHECK((written.record.empty() && written.remarks.failed()));
  }
  Item item = item_of({leg(0, 300), leg(90, 400)});
  item.extras = postproc::Shared(postproc::Extras{.manual_work = {{.kind = postproc::ManualWork::Kind::spacer}}});
  CHECK(has(Written(item).says(), "spacer"));

  item = item_of({leg(0, 300)});
  item.order = "Süd НЦ-2";
  item.mark = "1@n9\r\nBF2D";
  const Written written(item);
  CHECK(written.record.starts_with("BF2D@HjSued NC-2@r@i@p1?n9  BF2D@l300@n2@"));
  CHECK(has(written.says(), "is written"));
}

TEST_CASE("a mesh comes back with its wires, and the same ones below") {
  const Read source(small_mesh());
  const Read back(Written(source.item()).record);
  CHECK(back.codes() == "");
  REQUIRE(back.mesh().wires.size() == 6);
  for (const drivers::Wire& wire : back.mesh().wires)
    CHECK(distance(wire.from, wire.to) == Near{wire.height.mm < 0 ? 700.0 : 500.0});

  const std::string blocks = "Yd8@x50@y0@l900@e100,2;200,1@Xd6@x0@y100@l500@e350,2@";
  CHECK(has(Written(Read(closed("BFMA@Hp1@n3@" + blocks)).item()).record, "m@b500@v@" + blocks + "C"));
}

TEST_CASE("10,000 random bars in space keep their shape through BVBS and back") {
  // The engine's numbers are the same everywhere, which a distribution's are not.
  std::mt19937 engine(4);
  const auto between = [&](double least, double most) { return least + (most - least) * std::ldexp(engine(), -32); };
  double worst_mm = 0;
  int in_space = 0;
  for (int count = 0; count < 10'000; ++count) {
    const double diameter_mm = std::array{6, 8, 10, 12, 14, 16, 20, 25}[engine() % 8];
    const double radius_mm = diameter_mm * (diameter_mm <= 16 ? 2.5 : 4);
    std::vector<BarSegment> segments{leg(0, between(10 * diameter_mm, 700))};
    for (std::uint64_t bends = 1 + engine() % 4; bends > 0; --bends) {
      const double bend_deg = engine() % 4 == 0 ? 45.0 * static_cast<double>(1 + engine() % 4) : between(1, 180);
      const double length_mm = between(10 * diameter_mm, 700);
      const double twist_deg = between(-180, 180);
      segments.push_back(leg(engine() % 2 == 0 ? bend_deg : -bend_deg, length_mm, twist_deg, radius_mm));
    }
    const Item item = item_of(segments, diameter_mm);
    const Written written(item);
    const Read read(written.record);
    const double off_mm = shape_difference_mm(item.workpiece.as<drivers::Bar>(), read.bar());
    if (off_mm > 0.5 || read.bar().segments.size() != segments.size() || !read.order.findings.empty())
      FAIL_CHECK(written.record, " is off by ", off_mm, ". ", read.messages());
    worst_mm = std::max(worst_mm, off_mm);
    in_space += written.record.starts_with("BF3D") ? 1 : 0;
  }
  CHECK(in_space > 7000);
  MESSAGE("The largest difference is ", worst_mm, " mm.");
}

}  // namespace
}  // namespace steelpost::test
