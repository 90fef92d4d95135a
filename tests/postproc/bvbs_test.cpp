#include "drivers/shapes/mesh.hpp"
#include "postproc/formats/bvbs/checksum.hpp"
#include "tests/support/bars.hpp"
#include "tests/support/check.hpp"

namespace steelpost::test {
namespace {

using postproc::ItemStatus;
using postproc::ManualWork;
using std::numbers::pi;

const std::string kBody = "BF2D@HjDepot@rS-4@ib@p7@l1000@n2@e0.866@d12@gB500B@s48@v@Gl400@w90@l600@w0@";
// On a mandrel of 48, a right angle takes 36 from each outer leg of a 12 mm bar, and is an arc of radius 30.
constexpr double kCutMm = 1000 - 2 * 36 + 15 * pi;

std::string repeated(const std::string& text, int times) {
  std::string all;
  for (int done = 0; done < times; ++done) all += text;
  return all;
}

TEST_CASE("a BVBS record gives its position, count, order and drawing") {
  const Read read(closed(kBody));
  CHECK(read.messages() == "");
  const postproc::Item& item = read.item();
  CHECK(item.id + item.mark + item.order + item.grade + item.context->drawing + item.context->revision ==
        "77DepotB500BS-4b");
  CHECK(item.count == 2);
  CHECK(expanded(read.bar()).cut_mm == Near{kCutMm});
}

TEST_CASE("a plane bar is cut from its outer legs") {
  struct Row {
    std::string geometry;
    double cut_mm;
    std::string codes;
  };
  const double taken_by_45_mm = 36 * std::tan(pi / 8);
  const std::vector<Row> rows{
      {"Gl4000@w0@", 4000, ""},
      {"Gl400@w-90@l600@", kCutMm, ""},
      {"G@l400@w90@l600@w0@w0@", kCutMm, ""},
      {"Gl150@w0@l250,0@w90.0@l600@w0@", kCutMm, ""},
      {"Gl100@w180@l600@w180@l100@w0@", 800 - 4 * 36 + 2 * 30 * pi, ""},
      {"Gl120@w135@l500@w0@", 620 - 2 * 36 + 30 * pi * 0.75, ""},
      {"Gl300@w45@l424@w-45@l300@w0@", 1024 - 4 * taken_by_45_mm + 2 * 30 * pi / 4, ""},
      {"Gl300@w90@l72@w90@l300@w0@", 600 - 2 * 36 + 30 * pi, ""},
      {"Gl400@w90@l600@w90@", kCutMm, "NotHonoured"},
      {"Gl400@w0@r400@w90@w0@l400@w0@", 800 + 406 * pi / 2, "Assumed"},
      {"Gl400@w0@r400@w90@l400@w0@", 800 + 406 * pi / 2, "Assumed"},
      {"Gl0@r8082@w85@", 8088 * pi * 85 / 180, "Assumed"},
      {"Gl400@w45@r400@w90@w45@l400@w0@", 800 - 2 * taken_by_45_mm + 30 * pi / 2 + 406 * pi / 2, "Assumed"},
      {"Gl364@w0@r24@w90@w0@l564@w0@", kCutMm, "Assumed"},
  };
  for (const Row& row : rows) {
    CAPTURE(row.geometry);
    const Read read(bvbs_bar(row.geometry));
    CHECK(read.codes() == row.codes);
    CHECK(expanded(read.bar()).cut_mm == Near{row.cut_mm});
  }
  CHECK(expanded(Read(bvbs_bar("Gl400@w0@r400@w90@l400@")).bar()).legs[0].rolled);
  CHECK(!expanded(Read(bvbs_bar("Gl400@w0@r24@w90@l400@")).bar()).legs[0].rolled);
  CHECK(expanded(Read(bvbs_bar("Gl400@w90@l300@w-30@l200@")).bar()).legs[1].bend.deg == -30);
}

TEST_CASE("the header's length never cuts a bar that has a geometry, but it bears witness") {
  for (const auto& [length, codes] :
       std::vector<std::pair<std::string, std::string>>{{"975", ""}, {"", ""}, {"1180", "HeaderDiffers"}}) {
    const Read read(closed(replaced(kBody, "l1000", "l" + length)));
    CHECK(read.codes() == codes);
    CHECK(expanded(read.bar()).cut_mm == Near{kCutMm});
  }
  // Swapped digits leave the checksum as it was.
  CHECK(Read(replaced(closed(kBody), "l400", "l040")).codes() == "HeaderDiffers");
  CHECK(has(Read(replaced(replaced(closed(kBody), "d12", "d21"), "s48", "s84")).messages(), "Check the diameter"));
  const Read bare(closed("BF2D@Hp7@l1250@n2@d12@"));
  CHECK(bare.codes() == "Assumed");
  CHECK(expanded(bare.bar()).cut_mm == 1250);
}

TEST_CASE("a mandrel of 0 is left to the machine") {
  const Read read(closed(replaced(kBody, "s48", "s0")));
  CHECK(read.bar().segments[1].radius.mm == 0);
  CHECK(read.bar().segments[0].length.mm == Near{394});
}

TEST_CASE("a bar in space keeps its hand") {
  // Along x, then up, then along -y. After the first bend y is still y, and a twist of 90 turns z onto -y.
  const drivers::Bar right{{12}, "", {{{0}, {0}, {0}, {300}}, {{0}, {90}, {30}, {200}}, {{90}, {90}, {30}, {100}}}};
  CHECK(shape_difference_mm(Read(bvbs_bar("Gx300@y0@z0@x0@y0@z200@x0@y-100@z0@", "BF3D")).bar(), right) < 1e-6);
  CHECK(shape_difference_mm(Read(bvbs_bar("Gx300@x0@z200@x0@y-100@", "BF3D")).bar(), right) < 1e-6);
  CHECK(shape_difference_mm(Read(bvbs_bar("Gl306@w90@l212@w90~90@l106@w0@")).bar(), right) < 1e-6);
  CHECK(shape_difference_mm(Read(bvbs_bar("Gx300@y0@z0@x0@y0@z200@x0@y100@z0@", "BF3D")).bar(), right) > 50);
}

TEST_CASE("a divided bend in space is one bend again, also after rounding") {
  const Read hairpin(bvbs_bar("Gx300@y0@z0@x0@y60@z0@x-200@y0@z0@", "BF3D"));
  REQUIRE(expanded(hairpin.bar()).legs.size() == 2);
  CHECK(expanded(hairpin.bar()).legs[0].bend.magnitude().deg == Near{180});
  CHECK(expanded(hairpin.bar()).cut_mm == Near{440 + 30 * pi});
  // 135 degrees as twice 67.5, about a leg of 60 tan(33.75) = 40.09, in a plane that is tilted by 30 degrees.
  const Read hook(bvbs_bar("Gx300@y0@z0@x15@y32@z19@x-141@y122@z71@", "BF3D"));
  CHECK(hook.codes() == "");
  REQUIRE(expanded(hook.bar()).legs.size() == 2);
  CHECK(expanded(hook.bar()).legs[0].bend.magnitude().deg == Near{135, 0.2});
  CHECK(expanded(hook.bar()).cut_mm == Near{500 - 40.09 + 30 * pi * 0.75, 1});
  const Read undivided(bvbs_bar("Gx300@y0@z0@x-200@y200@z0@", "BF3D"));
  CHECK(undivided.codes() == "Assumed");
  CHECK(expanded(undivided.bar()).cut_mm == Near{300 + 200 * std::sqrt(2) - 60 * std::tan(pi * 0.375) + 22.5 * pi});
}

TEST_CASE("a plane bar that lies askew stays plane") {
  const Read read(bvbs_bar("Gx100@y173@z50@x-260@y151@z13@x-100@y-173@z-51@", "BF3D"));
  for (const kernel::BarLeg& leg : expanded(read.bar()).legs) CHECK(leg.twist.deg == 0);
}

TEST_CASE("spirals are wound zone by zone, to the hand of their angles") {
  const Read round(bvbs_bar("Gr300@w-360@n2@g100@n1.5@g200@", "BFWE"));
  CHECK(has(round.messages(), "left-handed"));
  CHECK(expanded(round.bar()).cut_mm == Near{2 * std::hypot(612 * pi, 100) + 1.5 * std::hypot(612 * pi, 200)});
  CHECK(round.bar().segments.at(2).pitch.mm == -200);

  const Read square(bvbs_bar("Gl312@w90@l312@w90@l312@w90@l312@w90@n3@g100@", "BFWE"));
  CHECK(has(square.messages(), "right-handed"));
  std::string corners;
  for (int turn = 0; turn < 3; ++turn) corners += "x300@y0@z25@x0@y300@z25@x-300@y0@z25@x0@y-300@z25@";
  CHECK(shape_difference_mm(square.bar(), Read(bvbs_bar("G" + corners, "BF3D")).bar()) < 1e-6);
}

TEST_CASE("couplers, threads and spacers are manual work") {
  const Read ends(bvbs_bar("Gl900@w0@MaAcme@bK12@c1@nAcme@oT12@p2@"));
  const std::vector<ManualWork>& work = ends.item().extras->manual_work;
  REQUIRE(work.size() == 2);
  CHECK((work[0].kind == ManualWork::Kind::coupler && work[0].place == ManualWork::Place::start));
  CHECK((work[1].kind == ManualWork::Kind::thread && work[1].place == ManualWork::Place::finish));
  CHECK(work[0].maker + work[0].type + work[1].type == "AcmeK12T12");
  CHECK(Read(bvbs_bar("Gl900@w0@Ma@b@c0@n@o@p@")).messages() == "");

  const Read spacers(bvbs_bar("l900@At6@p140@p760@"));
  REQUIRE(spacers.item().extras->manual_work.size() == 2);
  CHECK(spacers.item().extras->manual_work[1].position.mm == 760);
  CHECK(expanded(spacers.bar()).cut_mm == 900);
}

TEST_CASE("a stepped series is a bar for each length") {
  const Read read(bvbs_bar("c10@t0@Gl700@w0@") + bvbs_bar("c10@Gl900@w0@"));
  CHECK(read.codes() == "");
  CHECK(expanded(read.bar(1)).cut_mm == 900);
  CHECK(read.item(1).extras->note == "stepped series 10");
}

TEST_CASE("a drawn mesh's count is of the wires after the first") {
  const Read read(closed("BFMA@Hp1@l900@n3@gB500A@b500@Yd8@x50@y0@l900@e100,2;200,1@Xd6@x0@y100@l500@e350,2@"));
  CHECK(read.codes() == "");
  const std::vector<drivers::Wire>& wires = read.mesh().wires;
  REQUIRE(wires.size() == 7);
  CHECK((wires[3].from == kernel::Point{450, 0} && wires[3].to == kernel::Point{450, 900}));
  CHECK((wires[6].from == kernel::Point{0, 800} && wires[6].to == kernel::Point{500, 800}));
  CHECK(wires[6].height.mm - wires[3].height.mm == 7);

  CHECK(Read(closed("BFMA@Hp1@n1@Yd6@l900@")).mesh().wires.at(0).from == kernel::Point{});
  const Read twins(closed("BFMA@Hp1@n1@Yd6d@x100;100@y0;50@l900;800@"));
  CHECK((twins.mesh().wires.at(0).from == kernel::Point{97, 0} &&
         twins.mesh().wires.at(1).to == kernel::Point{103, 850}));
}

TEST_CASE("what comes from the store is listed, and not made") {
  const Read read(closed("BFMA@Hp1@l2100@n4@mX335A@b1375@") + closed("BFAU@Hp2@l2000@n5@mDS16@h160@") +
                  closed(replaced(kBody, "n2", "n0")));
  for (std::size_t index = 0; index < 3; ++index) CHECK(read.item(index).status == ItemStatus::skipped);
  CHECK(has(read.messages(), "X335A. Take 4 from the store, cut to 2,100 × 1,375 mm"));
  CHECK(has(read.messages(), "\"DS16\" of height 160 mm"));
}

TEST_CASE("a record that cannot be trusted says why, and the next is still read") {
  struct Row {
    std::string record, code, words;
  };
  const std::vector<Row> rows{
      {bvbs_bar("Gl400@w90@l70@w90@l400@"), "MinSegLen", "take 72 mm"},
      {bvbs_bar("Gl400w90@l600@"), "BadNumber", "l400w90"},
      {bvbs_bar("Gl1,200@w0@"), "AmbiguousNumber", "l1,200"},
      {bvbs_bar("Gl-400@w0@"), "BadValue", "l-400"},
      {bvbs_bar("Gl400@l600@w0@"), "MissingValue", "no angle"},
      {bvbs_bar("Gl400@w90@w90@l600@"), "BadRecord", "w90"},
      {bvbs_bar("Gl400@w0@Gl500@"), "BadRecord", "second block G"},
      {bvbs_bar("Gl400@w0@At6@"), "BadRecord", "both"},
      {bvbs_bar("G@"), "MissingValue", "no leg"},
      {bvbs_bar("t50@Gl400@w0@"), "NotSupported", "stepped series"},
      {bvbs_bar("Gl400@c900@w0@"), "NotSupported", "stepped series"},
      {bvbs_bar("Gl400@w0@Ma@b@c3@"), "NotSupported", "c3"},
      {bvbs_bar("Gl400@w90@l400@PtSEGOPT;o0;o1@"), "NotSupported", "out of the plane"},
      {bvbs_bar("n3@Gl400@"), "BadValue", "both"},
      {bvbs_bar("l900@At6@p901@"), "BadValue", "p901"},
      {bvbs_bar("G" + repeated("l99@w9@", 1001)), "TooLarge", "1,000"},
      {bvbs_bar("Gx300@x-200@", "BF3D"), "BadValue", "180°"},
      {bvbs_bar("Gx300@x0@y40@z0@x0@z300@", "BF3D"), "MinSegLen", "40 mm"},
      {bvbs_bar("l900@", "BF3D"), "MissingValue", "no geometry"},
      {bvbs_bar("Gr300@w360@n6@", "BFWE"), "MissingValue", "pitch"},
      {bvbs_bar("Gl300@w120@l300@w120@l300@w120@n0.001@g100@", "BFWE"), "MissingValue", "no leg"},
      {bvbs_bar("Gx0@y0@z0@", "BF3D"), "MissingValue", "no leg"},
      {bvbs_bar("Gr300@w180@n6@g100@", "BFWE"), "BadValue", "180°"},
      {closed("BF2D@Hp7@d12@Gl400@"), "MissingValue", "number of pieces"},
      {closed("BF2D@Hp7@n1.000@d12@Gl400@"), "AmbiguousNumber", "n1.000"},
      {closed("BF2D@Hp7@n1@Gl400@"), "MissingValue", "diameter"},
      {closed("BF2D@Hp7@n1@d1e1@Gl400@"), "BadNumber", "d1e1"},
      {closed("BF3D@H@P1@N1@"), "BadRecord", "small letter"},
      {closed("BFMA@Hp7@n1@Ed6@x0@y0@l900@w45@e100,1@"), "NotSupported", "skew"},
      {closed("BFMA@Hp7@n1@Yd6@x0@y0@l900@e100@"), "BadValue", "e100"},
      {closed("BFMA@Hp7@n1@Yd6@x0@y0@l900@e9,9000;9,9000@"), "TooLarge", "10,000"},
      {kBody.substr(0, kBody.size() - 6) + "\n", "CutOff", "l6"},
      {kBody + "\n", "BadChecksum", "no checksum"},
  };
  for (const Row& row : rows) {
    CAPTURE(row.record);
    const Read read(row.record + closed(kBody));
    CHECK(read.codes() == row.code);
    CHECK_MESSAGE(has(read.messages(), row.words), read.messages());
    CHECK(read.item(0).status == ItemStatus::error);
    CHECK(read.item(1).status == ItemStatus::ok);
    CHECK(read.item(1).line == 2);
  }
  CHECK(Read(bvbs_bar("Gl400@w0@PnREBAR@hYM@")).codes() == "");
  CHECK(Read(bvbs_bar("Gl400@w0@Pq4@")).codes() == "NotHonoured");
  CHECK(Read(bvbs_bar("Gl400@w90@l400@Pq4@r5@tSEGOPT;o0;o1@")).codes() == "NotHonoured NotSupported");
  CHECK(Read(closed(kBody) + "F2D@Hp7@\n").order.some_input_unreadable);
}

TEST_CASE("a checksum's variants are told from damage by the other records") {
  CHECK(postproc::bvbs::checksum_of("abcde@") == 96 - 626 % 32);
  const std::string sound = closed(kBody);
  const std::string without_c = closed(kBody, 3);
  CHECK(Read(without_c + without_c).codes() == "");
  CHECK(has(Read(without_c + without_c).messages(), "without the C"));
  CHECK(Read(without_c).codes() == "ChecksumVariant");
  CHECK(Read(sound + without_c).codes() == "ChecksumVariant");
  // A digit that is 3 too high sums like a record without its C.
  CHECK(Read(repeated(sound, 4) + replaced(sound, "n2", "n5")).codes() == "BadChecksum");
  const std::string other_drawing = closed(replaced(kBody, "rS-4", "rS-5"), 3);
  CHECK(Read(repeated(sound, 9) + other_drawing + other_drawing).codes() == "");

  int sum = 'C';
  for (const char byte : kBody) sum += byte;
  CHECK(has(Read(repeated(kBody + "C" + std::to_string(sum % 100) + "@\n", 2)).messages(), "modulo 100"));

  const std::string damaged = replaced(sound, "n2", "n3");
  CHECK(Read(damaged).item().status == ItemStatus::error);
  const Read accepted(damaged, {.accept_damaged = true});
  CHECK(accepted.codes() == "BadChecksum");
  CHECK((accepted.item().status == ItemStatus::warning && accepted.item().count == 3));
  CHECK(Read(kBody.substr(0, kBody.size() - 6), {.accept_damaged = true}).item().status == ItemStatus::error);
}

TEST_CASE("no changed digit passes among sound records") {
  const std::string sound = closed(kBody);
  for (std::size_t at = 5; at < sound.size(); ++at) {
    for (char digit = '0'; digit <= '9' && std::isdigit(sound[at]) != 0; ++digit) {
      std::string damaged = sound;
      damaged[at] = digit;
      CAPTURE(damaged);
      CHECK(Read(damaged + repeated(sound, 4)).item().is_to_be_made() == (damaged == sound));
    }
  }
}

TEST_CASE("a checksum is summed in the file's own code page") {
  struct Row {
    std::string bytes;
    std::string code_page;
    std::string order;
  };
  for (const Row& row :
       {Row{"S\xB3up", "", "Słup"}, Row{"St\x81tze", "", "Stütze"}, Row{"\x91\xE2\xA5\xAD", "", "Стен"},
        Row{"\xC4\xEF\xEA", "CP1253", "Δοκ"}, Row{"Kiri\xFE", "CP1254", "Kiriş"}}) {
    CAPTURE(row.order);
    const std::string record = closed(replaced(kBody, "Depot", row.bytes));
    // As it was written, and saved again as UTF-8.
    for (const std::string& text : {record, replaced(record, row.bytes, row.order)}) {
      if (text != record && row.code_page.empty() && row.order != "Słup") continue;
      postproc::Order order;
      postproc::read_order("a.abs", text, order, {.code_page = row.code_page});
      CHECK(order.items.at(0).status == postproc::ItemStatus::ok);
      CHECK(order.items.at(0).order == row.order);
    }
  }
}

TEST_CASE("BVBS as people save it gives the same bars") {
  const std::string record = closed(kBody);
  const std::string bare = record.substr(0, record.size() - 2);
  const std::string latin = closed(replaced(kBody, "Depot",
                                            "S\xFC"
                                            "d"));
  const std::vector<std::string> texts{bare + "\n" + bare,
                                       bare + "\r" + bare + "\r",
                                       bare + bare,
                                       "\uFEFF" + record + "\uFEFF" + record + "\x1A",
                                       "\r\n  " + bare + " \t\r\n\r\n" + record,
                                       replaced(replaced(record, "@G", "@\r\nG"), "@C", "@\r\nC") + record,
                                       latin + latin,
                                       replaced_everywhere(latin + latin, "\xFC", "ü")};
  for (const std::string& text : texts) {
    CAPTURE(text);
    const Read read(text);
    CHECK(read.codes() == "");
    REQUIRE(read.order.items.size() == 2);
    for (std::size_t index = 0; index < 2; ++index) CHECK(expanded(read.bar(index)).cut_mm == Near{kCutMm});
  }
  CHECK(Read("Bending list\n" + record).codes() == "PassedOver");
}

}  // namespace
}  // namespace steelpost::test
