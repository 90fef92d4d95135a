#include "app/station/desk/checked.hpp"
#include "app/station/desk/intake.hpp"
#include "app/station/desk/routes.hpp"
#include "postproc/formats/bvbs/checksum.hpp"
#include "postproc/formats/bvbs/writer.hpp"
#include "postproc/formats/decimal.hpp"
#include "postproc/report/drawings.hpp"

namespace steelpost::station {
namespace {

using postproc::decimal;

// A bend of the angle that is typed, one way or the other.
constexpr int kTyped = 1;
constexpr double kExampleDeg = 45;
constexpr std::size_t kMostTextBytes = 100;

struct Leg {
  char letter;  // legs of one letter are equally long
  int bend_deg = 0;
};

struct Shape {
  const char* id;
  const char* name;
  const char* name_de;
  std::vector<Leg> legs;
  std::vector<double> examples_mm;  // for a, b and so on

  [[nodiscard]] bool has_angle() const {
    return std::ranges::any_of(legs, [](const Leg& leg) { return std::abs(leg.bend_deg) == kTyped; });
  }
  [[nodiscard]] static double bend_deg(const Leg& leg, double typed_deg) {
    return std::abs(leg.bend_deg) == kTyped ? leg.bend_deg * typed_deg : leg.bend_deg;
  }
};

const std::vector<Shape>& library() {
  static const std::vector<Shape> kShapes{
      {"straight", "Straight", "Gerade", {{'a'}}, {1000}},
      {"l", "L", "L-Form", {{'a', 90}, {'b'}}, {600, 300}},
      {"angle", "One bend", "Winkel", {{'a', kTyped}, {'b'}}, {600, 400}},
      {"u", "U", "U-Form", {{'a', 90}, {'b', 90}, {'c'}}, {300, 500, 300}},
      {"z", "Z", "Z-Form", {{'a', 90}, {'b', -90}, {'c'}}, {300, 400, 300}},
      {"crank", "Crank", "Gekröpft", {{'a', kTyped}, {'b', -kTyped}, {'c'}}, {400, 300, 400}},
      {"hook", "One hook", "Ein Haken", {{'a', 135}, {'b'}}, {700, 130}},
      {"hooks", "Two hooks", "Zwei Haken", {{'b', 135}, {'a', 135}, {'b'}}, {700, 130}},
      {"chair", "Chair", "Hutform", {{'a', 90}, {'b', -90}, {'c', -90}, {'b', 90}, {'a'}}, {200, 250, 300}},
      {"open-stirrup",
       "Open stirrup",
       "Offener Bügel",
       {{'c', 90}, {'b', 90}, {'a', 90}, {'b', 90}, {'c'}},
       {400, 300, 120}},
      {"stirrup",
       "Stirrup",
       "Bügel",
       {{'c', 135}, {'a', 90}, {'b', 90}, {'a', 90}, {'b', 135}, {'c'}},
       {400, 300, 120}}};
  return kShapes;
}

std::string field_of(char letter) { return letter + std::string("_mm"); }

// With its longest leg level, and each letter once.
std::string sketch_of(const Shape& shape) {
  const auto length_of = [&](const Leg& leg) { return shape.examples_mm[static_cast<std::size_t>(leg.letter - 'a')]; };
  const auto longest = std::ranges::max_element(shape.legs, {}, length_of);
  double heading_deg = 0;
  for (const Leg& leg : std::span(shape.legs.begin(), longest)) heading_deg -= Shape::bend_deg(leg, kExampleDeg);
  std::vector<kernel::Point> corners{{}};
  kernel::Box box;
  box.include(corners.front());
  for (const Leg& leg : shape.legs) {
    const double radians = heading_deg * std::numbers::pi / 180;
    corners.push_back(corners.back() + kernel::Point{std::cos(radians), -std::sin(radians)} * length_of(leg));
    box.include(corners.back());
    heading_deg += Shape::bend_deg(leg, kExampleDeg);
  }
  const kernel::Point size = box.high - box.low;
  const double scale = std::min(110 / size.x, 56 / std::max(1.0, size.y));
  for (kernel::Point& corner : corners) corner = (corner - box.low - size * 0.5) * scale + kernel::Point{80, 50};
  std::string points;
  std::string letters;
  std::string named;
  for (const kernel::Point corner : corners) points += decimal(corner.x, 1) + "," + decimal(corner.y, 1) + " ";
  for (std::size_t leg = shape.legs.size(); leg-- > 0;) {
    if (named.find(shape.legs[leg].letter) != std::string::npos) continue;
    named += shape.legs[leg].letter;
    const kernel::Point along = unit(corners[leg + 1] - corners[leg]);
    // Outside its bend, or beyond the tip of a hook.
    const bool is_last = leg > 0 && leg + 1 == shape.legs.size();
    const int bend_deg = shape.legs[is_last ? leg - 1 : leg].bend_deg;
    const kernel::Point at =
        is_last && bend_deg > 90
            ? corners.back() + along * 10
            : (corners[leg] + corners[leg + 1]) * 0.5 + kernel::Point{-along.y, along.x} * (bend_deg < 0 ? -12 : 12);
    letters += "<text x=\"" + decimal(at.x, 1) + "\" y=\"" + decimal(at.y + 5, 1) + "\">" + named.back() + "</text>";
  }
  return R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 160 100" fill="currentColor" font-size="15" )"
         R"(font-family="sans-serif" text-anchor="middle"><polyline fill="none" stroke="currentColor" )"
         R"(stroke-width="3" stroke-linejoin="round" points=")" +
         points + "\"/>" + letters + "</svg>";
}

Json list_shapes() {
  Json list = Json::list();
  for (const Shape& shape : library()) {
    Json fields = Json::list();
    char letter = 'a';
    for (const double example : shape.examples_mm)
      fields.add(Json::object().set("name", field_of(letter++)).set("example", example));
    if (shape.has_angle()) fields.add(Json::object().set("name", "angle_deg").set("example", kExampleDeg));
    list.add(Json::object()
                 .set("shape", shape.id)
                 .set("name", shape.name)
                 .set("name_de", shape.name_de)
                 .set("fields", fields)
                 .set("svg", sketch_of(shape)));
  }
  return list;
}

// A typed bar is a BVBS record, and so is read, kept and tagged like any other.
std::string record_of(const Call& call) {
  const auto shape = std::ranges::find(library(), call.text("shape"), &Shape::id);
  if (shape == library().end()) throw Refusal(Why::not_found, "NotFound", "The library has no such shape.");
  const auto text = [&](const char* name, const char* otherwise) {
    const std::string value = call.text(name, otherwise);
    if (value.size() > kMostTextBytes)
      throw Refusal(Why::bad_request, "BadField", drivers::sentence({name, " has over ", kMostTextBytes, " letters."}));
    return postproc::bvbs::field_text(value);
  };
  const double typed_deg = shape->has_angle() ? call.number("angle_deg", 1, 179) : 0;
  std::string geometry;
  double sum_mm = 0;
  for (const Leg& leg : shape->legs) {
    const double length_mm = call.number(field_of(leg.letter), 1, 100'000);
    geometry += "l" + decimal(length_mm, 2) + "@w" + decimal(Shape::bend_deg(leg, typed_deg), 2) + "@";
    sum_mm += length_mm;
  }
  return postproc::bvbs::with_checksum("BF2D@Hj" + text("order", "") + "@r@i@p" + text("mark", shape->name) + "@l" +
                                       decimal(sum_mm, 0) + "@n" +
                                       std::to_string(call.integer("count", 1, postproc::kMostPieces, 1)) + "@e@d" +
                                       decimal(call.number("diameter_mm", 1, 100), 2) + "@g" + text("grade", "B500B") +
                                       "@s" + decimal(call.number("mandrel_mm", 0, 10'000, 0), 2) + "@v@G" + geometry);
}

Json preview(Site& site, const Call& call) {
  const std::string record = record_of(call);
  const Checked checked(site, KeptFiles::of_upload(site, "typed.abs", record).read_order());
  return Json::object()
      .set("can_be_made", checked.has_work())
      .set("record", record)
      .set("svg",
           checked.report.order.items.empty() ? "" : drawing_file(checked.report, 0, postproc::DrawingView::plain))
      .set("report", Json::raw(checked.json()));
}

Answer order_bar(Site& site, StoredOrders& orders, const Call& call) {
  KeptFiles files = KeptFiles::of_upload(site, "typed.abs", record_of(call));
  const Delivery delivery{"typed " + call.text("shape"), "typed", call.user, call.text("key", "")};
  return answer_of(site, take(site, orders, delivery, files, files.read_order()));
}

}  // namespace

void add_typed_bar_routes(Site& site, StoredOrders& orders, Routes& routes) {
  std::vector<Parameter> fields{{"diameter_mm", "number", "Of the bar"},
                                {"count", "integer", "1 unless given"},
                                {"grade", "string", "B500B unless given"},
                                {"mandrel_mm", "number", "0 leaves it to the machine"},
                                {"order", "string", "For its tag"},
                                {"mark", "string", "For its tag"},
                                {"a_mm", "number", "An outer dimension, as the shape's sketch names it"},
                                {"b_mm", "number", "The same"},
                                {"c_mm", "number", "The same"},
                                {"angle_deg", "number", "By which the bar turns, where the shape leaves it open"}};
  routes.push_back(
      {"GET", "/api/shapes", Access::viewer, "The shapes of bars that can be typed in", {}, [](const Call&) {
         return Answer(list_shapes());
       }});
  routes.push_back({"POST", "/api/shapes/{shape}/preview", Access::viewer,
                    "A typed bar's drawing and report. Nothing is ordered.", fields,
                    [&](const Call& call) { return Answer(preview(site, call)); }});
  fields.push_back({"key", "string", "Any text; a second call with it and the same bar orders nothing"});
  routes.push_back({"POST", "/api/shapes/{shape}/order", Access::operator_only, "Orders and releases a typed bar",
                    fields, [&](const Call& call) { return order_bar(site, orders, call); }});
}

}  // namespace steelpost::station
