#pragma once

#include <set>

#include "drivers/shapes/part.hpp"
#include "postproc/formats/step/exchange.hpp"
#include "postproc/order/order.hpp"

// The entities of a PSS model, with their attributes checked as they are asked for.
namespace steelpost::postproc::pss {

using drivers::Contour;
using kernel::Angle;
using kernel::Edge;
using kernel::Face;
using kernel::Length;
using kernel::Point;

inline constexpr std::size_t kMostVertices = 10'000;  // of one polyline or pattern

// Ends the reading of one member, location or connection, and never leaves the reader.
struct Fault {
  const char* code = "";
  std::uint32_t line = 0;
  std::string text;  // a clause that starts with the entity, and a remedy
};

// The number and name that the standard's table gives.
struct Attribute {
  std::size_t number = 0;
  const char* name = "";
};

struct Model {
  const step::Exchange& file;
  const std::string& source;
  Order& order;
  std::set<std::uint64_t> blamed;  // entities whose dangling or circular reference is a finding already
};

struct Vertex {
  Vector at;
  Angle arc;  // of the edge that ends here; positive about y, which is clockwise in (x, z)
};

class Record {
 public:
  Record(Model& model, const step::Entity& entity) : model_(&model), entity_(&entity) {}

  [[nodiscard]] std::uint64_t id() const { return entity_->number; }
  [[nodiscard]] std::uint32_t line() const { return entity_->line; }
  [[nodiscard]] bool is(std::string_view type) const { return entity_->type == type; }
  // "#12 HOLE"
  [[nodiscard]] std::string title() const;
  // `words` go on from the title.
  [[noreturn]] void fail(const char* code, Words words) const;
  [[noreturn]] void fail_in_circle(Words words) const;

  [[nodiscard]] bool has(Attribute attribute) const { return kind_of(attribute) != step::Kind::unset; }
  [[nodiscard]] step::Kind kind_of(Attribute attribute) const { return value(attribute).kind; }
  [[nodiscard]] double number(Attribute attribute) const;
  [[nodiscard]] double number_or(Attribute attribute, double unset) const;
  [[nodiscard]] Length size(Attribute attribute) const;  // above 0
  // On one line, and empty where it is unset.
  [[nodiscard]] std::string text(Attribute attribute) const;
  // `unset` is for an optional attribute. An empty `allowed` allows all.
  [[nodiscard]] std::string_view choice(Attribute attribute, std::initializer_list<std::string_view> allowed,
                                        std::optional<std::string_view> unset = std::nullopt) const;
  using Types = std::initializer_list<std::string_view>;
  [[nodiscard]] Record follow(Attribute attribute, Types types) const;
  // Each is empty where the list is unset.
  [[nodiscard]] std::vector<Record> follow_all(Attribute attribute, Types types) const;
  // Keeps the place of an entry that is unset.
  [[nodiscard]] std::vector<std::optional<Record>> follow_each(Attribute attribute, Types types) const;
  [[nodiscard]] std::vector<double> numbers(Attribute attribute) const;
  [[nodiscard]] std::vector<std::string_view> choices(Attribute attribute) const;

  // Of a VERTEX.
  [[nodiscard]] Vertex vertex() const;
  // Of a list attribute, which may also name one VERTEX_LIST. A POLYLINE's is `kPoints`.
  [[nodiscard]] std::vector<Vertex> vertices(Attribute attribute) const;
  // From KI, KJ and KR, of which the first has this number: the origin, a point on x, and one on the side of z.
  [[nodiscard]] Pose system(std::size_t first) const;

 private:
  [[nodiscard]] const step::Value& value(Attribute attribute) const;
  [[nodiscard]] const step::Value& as(step::Kind kind, const step::Value& given, Attribute attribute) const;
  [[nodiscard]] double bounded(const step::Value& given, Attribute attribute) const;
  [[nodiscard]] Record target(const step::Value& given, Attribute attribute, Types types) const;
  [[nodiscard]] std::span<const step::Value> entries(Attribute attribute) const;

  Model* model_;
  const step::Entity* entity_;
};

inline constexpr Attribute kPoints{2, "V"};
inline constexpr Attribute kPolylines{2, "P_LIST"};

// A POLYLINE in (x, z), with each arc in pieces of at most half a circle.
Contour path_of(const Record& polyline, Remarks& remarks);
// The same, closed and anticlockwise.
Contour ring_of(const Record& polyline, Remarks& remarks);
// The points of a POLYLINE in space, with chords for its arcs.
std::vector<Vector> chords_of(const Record& polyline);
// The length of the same, with its arcs as they are.
Length length_of(const Record& polyline);

// Makes a fault an error of an item.
void note_fault(const Fault& fault, Model& model, Remarks& remarks);
// Whether the file itself is at fault, and not only what it asks for.
bool is_unreadable(const Fault& fault);

}  // namespace steelpost::postproc::pss
