#include "postproc/formats/pss/record.hpp"

#include "postproc/formats/formats.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc::pss {
namespace {

using step::Kind;

constexpr const char* kRemedy = ". Correct it, or export the model again.";

const char* name_of(Kind kind) {
  return std::array{"$",           "*",      "a number",     "a string", "a binary value", "an enumeration",
                    "a reference", "a list", "a typed value"}[static_cast<std::size_t>(kind)];
}

std::string listed(std::initializer_list<std::string_view> words) {
  std::string text;
  for (const std::string_view& word : words) {
    text += (text.empty() ? "" : &word + 1 == words.end() ? " or " : ", ") + std::string(word);
  }
  return text;
}

}  // namespace

std::string Record::title() const {
  return "#" + std::to_string(id()) + (entity_->type.empty() ? "" : " ") + std::string(entity_->type.substr(0, 40));
}

void Record::fail(const char* code, Words words) const {
  throw Fault{code, line(), title() + " " + drivers::sentence(words)};
}

void Record::fail_in_circle(Words words) const {
  model_->blamed.insert(id());
  fail("CircularReference", words);
}

// The keyword of a typed value says nothing that its content does not.
const step::Value& Record::value(Attribute attribute) const {
  static const step::Value kUnset{};
  const std::span<const step::Value> all = model_->file.children(entity_->attributes);
  if (attribute.number > all.size()) return kUnset;
  const step::Value& given = all[attribute.number - 1];
  return given.kind == Kind::typed ? model_->file.children(given).front() : given;
}

const step::Value& Record::as(Kind kind, const step::Value& given, Attribute attribute) const {
  if (given.kind == kind) return given;  // NOLINT(bugprone-return-const-ref-from-parameter): the model owns it
  fail("BadEntity", {"has ", name_of(given.kind), " in attribute ", attribute.number, ", ", attribute.name, ", where ",
                     name_of(kind), " belongs", kRemedy});
}

double Record::bounded(const step::Value& given, Attribute attribute) const {
  const double number = as(Kind::number, given, attribute).number;
  // Areas and forces are far larger than any length.
  if (std::abs(number) <= kFarthestMm * kFarthestMm) return number;
  fail("BadEntity", {"has a value of ", attribute.name, " beyond ", kFarthestMm * kFarthestMm, kRemedy});
}

double Record::number(Attribute attribute) const { return bounded(value(attribute), attribute); }

double Record::number_or(Attribute attribute, double unset) const { return has(attribute) ? number(attribute) : unset; }

Length Record::size(Attribute attribute) const {
  const Length size{number(attribute)};
  if (size.mm >= 0.01 && size.mm <= kFarthestMm) return size;
  fail("BadEntity", {"has ", size, " as ", attribute.name, "; a size is from 0.01 to ", Length{kFarthestMm}, kRemedy});
}

std::string Record::text(Attribute attribute) const {
  if (!has(attribute)) return "";
  std::string text = step::unescaped(model_->file.letters(as(Kind::text, value(attribute), attribute)));
  std::ranges::replace_if(text, [](unsigned char letter) { return letter < ' '; }, ' ');
  return std::string(trimmed(text));
}

std::string_view Record::choice(Attribute attribute, std::initializer_list<std::string_view> allowed,
                                std::optional<std::string_view> unset) const {
  if (unset && !has(attribute)) return *unset;
  const std::string_view word = model_->file.letters(as(Kind::enumeration, value(attribute), attribute));
  if (allowed.size() == 0 || std::ranges::find(allowed, word) != allowed.end()) return word;
  fail("BadEntity",
       {"has ", postproc::quoted(word), " as ", attribute.name, ", which takes ", listed(allowed), kRemedy});
}

Record Record::target(const step::Value& given, Attribute attribute, Types types) const {
  const std::uint64_t number = as(Kind::reference, given, attribute).target;
  const step::Entity* entity = model_->file.find(number);
  if (entity == nullptr) {
    model_->blamed.insert(id());
    fail("DanglingReference",
         {"refers to #", std::to_string(number), " as ", attribute.name, ", which is not in the file", kRemedy});
  }
  const Record other(*model_, *entity);
  if (std::ranges::find(types, entity->type) != types.end()) return other;
  if (entity == entity_) fail_in_circle({"refers to itself as ", attribute.name, kRemedy});
  fail("BadEntity", {"refers to ", other.title(), " as ", attribute.name, ", which takes ", listed(types), kRemedy});
}

Record Record::follow(Attribute attribute, Types types) const { return target(value(attribute), attribute, types); }

std::span<const step::Value> Record::entries(Attribute attribute) const {
  if (!has(attribute)) return {};
  if (kind_of(attribute) == Kind::reference) return {&value(attribute), 1};
  const std::span<const step::Value> all = model_->file.children(as(Kind::list, value(attribute), attribute));
  if (all.size() <= kMostVertices) return all;
  fail("TooLarge", {"lists ", all.size(), " entries as ", attribute.name, "; the limit is ", kMostVertices, "."});
}

std::vector<Record> Record::follow_all(Attribute attribute, Types types) const {
  std::vector<Record> all;
  for (const step::Value& entry : entries(attribute)) {
    if (entry.kind != Kind::unset) all.push_back(target(entry, attribute, types));
  }
  return all;
}

std::vector<std::optional<Record>> Record::follow_each(Attribute attribute, Types types) const {
  std::vector<std::optional<Record>> all;
  for (const step::Value& entry : entries(attribute))
    all.push_back(entry.kind == Kind::unset ? std::nullopt : std::optional(target(entry, attribute, types)));
  return all;
}

std::vector<double> Record::numbers(Attribute attribute) const {
  std::vector<double> all;
  for (const step::Value& entry : entries(attribute)) all.push_back(bounded(entry, attribute));
  return all;
}

std::vector<std::string_view> Record::choices(Attribute attribute) const {
  std::vector<std::string_view> all;
  for (const step::Value& entry : entries(attribute)) {
    all.push_back(model_->file.letters(as(Kind::enumeration, entry, attribute)));
  }
  return all;
}

Vertex Record::vertex() const {
  // A decimal comma would shift the coordinates.
  if (const std::size_t count = entity_->attributes.size; count > 5) {
    fail("BadEntity", {"has ", count, " attributes, and not NR, X, Y, Z and ALPHA alone", kRemedy});
  }
  const Vertex vertex{{number({2, "X"}), number_or({3, "Y"}, 0), number({4, "Z"})}, {number_or({5, "ALPHA"}, 0)}};
  if (vertex.arc.magnitude().deg >= 360) fail("BadEntity", {"has an arc of ", vertex.arc, ", not under 360°", kRemedy});
  return vertex;
}

std::vector<Vertex> Record::vertices(Attribute attribute) const {
  std::vector<Record> records = follow_all(attribute, {"VERTEX", "VERTEX_LIST"});
  if (records.size() == 1 && records[0].is("VERTEX_LIST")) records = records[0].follow_all({2, "V_LIST"}, {"VERTEX"});
  std::vector<Vertex> all;
  for (const Record& record : records) {
    all.push_back(record.vertex());
    if (norm(all.back().at) <= kFarthestMm) continue;
    record.fail("BadEntity", {"lies more than ", Length{kFarthestMm}, " from its origin", kRemedy});
  }
  return all;
}

Pose Record::system(std::size_t first) const {
  const Vector origin = follow({first, "KI"}, {"VERTEX"}).vertex().at;
  const Vector along = follow({first + 1, "KJ"}, {"VERTEX"}).vertex().at - origin;
  const Vector across = cross(follow({first + 2, "KR"}, {"VERTEX"}).vertex().at - origin, along);
  constexpr double kLeastMm = 1e-4;
  if (norm(along) < kLeastMm || norm(across) < kLeastMm * norm(along)) {
    fail("BadSystem",
         {"has KI, KJ and KR on one line, so they give no system of coordinates. Move KR off the x axis."});
  }
  // Division keeps an axis exact where it runs along one of its parent's.
  const auto direction = [](Vector a) { return Vector{a.x / norm(a), a.y / norm(a), a.z / norm(a)}; };
  return {origin, direction(along), direction(across), cross(direction(along), direction(across))};
}

bool is_unreadable(const Fault& fault) {
  const std::string_view code = fault.code;
  return code == "BadEntity" || code == "DanglingReference" || code == "CircularReference";
}

void note_fault(const Fault& fault, Model& model, Remarks& remarks) {
  model.order.some_input_unreadable = model.order.some_input_unreadable || is_unreadable(fault);
  remarks.error(fault.code, fault.line, {"is not made: ", fault.text});
}

}  // namespace steelpost::postproc::pss
