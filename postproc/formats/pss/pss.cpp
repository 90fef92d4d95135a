#include "postproc/formats/pss/pss.hpp"

#include "postproc/assembly/assemble.hpp"
#include "postproc/formats/pss/structure.hpp"
#include "postproc/formats/pss/survey.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc::pss {
namespace {

constexpr std::string_view kSchema = "PSS_2000_04";

// The first string of a header entity, which may stand in a list.
std::string first_text(const step::Exchange& file, const step::Entity* entity) {
  std::span<const step::Value> values =
      entity == nullptr ? std::span<const step::Value>() : file.children(entity->attributes);
  if (!values.empty() && values[0].kind == step::Kind::list) values = file.children(values[0]);
  if (values.empty() || values[0].kind != step::Kind::text) return "";
  return std::string(trimmed(step::unescaped(file.letters(values[0]))));
}

bool accepts_schema(const step::Exchange& file, const std::string& source, Order& order) {
  const step::Entity* entity = file.header("FILE_SCHEMA");
  const std::string named = first_text(file, entity);
  // An object identifier in braces may follow the name.
  const std::string schema = upper_case(named.substr(0, named.find_first_of(" {")));
  if (schema == kSchema) return true;
  const auto holds = [&](const char* word) { return schema.find(word) != std::string::npos; };
  const char* known = holds("AUTOMOTIVE_DESIGN")                       ? " (AP214)"
                      : holds("CONFIG_CONTROL") || holds("AP203")      ? " (AP203)"
                      : holds("AP242") || holds("MANAGED_MODEL_BASED") ? " (AP242)"
                      : holds("STRUCTURAL_FRAME")                      ? " (CIS/2)"
                                                                       : "";
  order.refuse(
      "FormatNotSupported", source, entity == nullptr ? 1 : entity->line,
      {"The file is STEP ", schema.empty() ? "that names no schema" : "of the schema " + postproc::quoted(schema),
       known, "; only ", kSchema, " is read. Export the model as that, or its parts as DSTV NC."});
  return false;
}

Position position_of(const Record& member, Model& model, std::span<const SectionRow> own_rows) {
  Position position{member, "#" + std::to_string(member.id())};
  try {
    if (std::string mark = member.text({5, "PNR"}); !mark.empty()) position.mark = std::move(mark);
    position.name = member.text({6, "BEZ"});
    position.shape = shape_of(member, own_rows, position.remarks);
  } catch (const Fault& fault) {
    note_fault(fault, model, position.remarks);
  }
  return position;
}

// What all items of the model have.
Item pattern_of(Model& model) {
  Context context;
  for (const step::Entity& entity : model.file.entities()) {
    if (entity.type != "SPECIFICATION") continue;
    context.project = first_text(model.file, &entity);
    context.project.resize(std::min(context.project.size(), context.project.find('\n')));
  }
  Item pattern{.source = model.source, .kind = ItemKind::part, .order = context.project};
  if (pattern.order.empty()) pattern.order = first_text(model.file, model.file.header("FILE_NAME"));
  pattern.context = Shared<Context>(std::move(context));
  return pattern;
}

void add_parts(Position& position, bool has_locations, const Item& pattern, Order& order) {
  std::vector<Piece>& pieces = position.shape.pieces;
  Item item = pattern;
  item.id = item.mark = position.mark;
  item.line = position.record.line();
  Remarks remarks = position.remarks;
  Remarks skipped;
  if (position.is_bought()) {
    skipped.warning(
        "Skipped", 0,
        {"is not made: with no section, material or length, it is a works standard or a template for holes. "
         "Supply it by hand."});
    item.count = position.located;
  } else if (position.located == 0 && has_locations) {
    skipped.warning("NotLocated", 0, {"is not made: no MEMBER_LOCATION places it. Place it if it is wanted."});
  } else if (position.located == 0) {
    remarks.warning("NotLocated", 0, {"is made once, because the model has no MEMBER_LOCATION to count it by."});
    position.loose = 1;
  }
  position.first_item = order.items.size();
  for (std::size_t index = 0; index < std::max<std::size_t>(1, pieces.size()); ++index) {
    if (pieces.size() > 1) item.id = position.mark + "." + std::to_string(index + 1);
    if (index < pieces.size()) {
      drivers::Part& part = pieces[index].part;
      item.grade = part.grade;
      if (!position.name.empty()) part.info.push_back({"", position.name});
      if (!remarks.failed()) item.workpiece = std::move(part);
    }
    order.add(item, skipped);
    if (!skipped.list().empty()) order.items.back().status = ItemStatus::skipped;
    // A fault in the file is worth knowing even where the member is not made.
    for (const drivers::Remark& remark : remarks.list()) {
      if (skipped.list().empty() || remark.severity != Severity::error) continue;
      order.note(Severity::error, remark.code, item.source, remark.line, {title_of(item), " ", remark.text});
    }
    order.attach(order.items.size() - 1, remarks);
  }
}

void count_parts(const Structure& structure, Order& order) {
  std::map<std::string_view, const Position*> by_mark;
  for (const Position& position : structure.positions) {
    const std::size_t end = position.first_item + std::max<std::size_t>(1, position.shape.pieces.size());
    for (std::size_t item = position.first_item; item < end; ++item) order.items[item].count += position.loose;
    const Item& item = order.items[position.first_item];
    if (item.status == ItemStatus::skipped) continue;
    if (const auto [first, is_new] = by_mark.emplace(position.mark, &position); !is_new) {
      Remarks remarks;
      remarks.warning("MarkReused", 0,
                      {"has the mark of ", first->second->record.title(), ". Both are made: give each its own."});
      order.attach(position.first_item, remarks);
      continue;
    }
    order.claims.push_back({item.order, "Mark", position.mark, item.source, item.line,
                            std::max(position.located, position.loose), position.first_item, end});
  }
}

// A part whose every location is broken has an item of errors already.
void skip_unwanted(const Structure& structure, Order& order) {
  Remarks remarks;
  remarks.info("Skipped", 0, {"has no sound location. Its pieces are listed with their errors."});
  std::vector<bool> is_wanted(structure.positions.size());
  for (const Location& location : structure.locations) {
    if (location.position != nullptr && location.root != nullptr)
      is_wanted[static_cast<std::size_t>(location.position - structure.positions.data())] = true;
  }
  for (const Position& position : structure.positions) {
    if (position.located == 0 || is_wanted[static_cast<std::size_t>(&position - structure.positions.data())]) continue;
    for (std::size_t piece = 0; piece < std::max<std::size_t>(1, position.shape.pieces.size()); ++piece) {
      order.items[position.first_item + piece].status = ItemStatus::skipped;
      order.attach(position.first_item + piece, remarks);
    }
  }
}

}  // namespace

std::vector<std::size_t> read_unassembled(SourceText& source, Order& order) {
  step::Exchange file(source.text);
  std::optional<step::SyntaxError> error = file.read_header();
  const bool names_schema = !error || file.header("FILE_SCHEMA") != nullptr;
  if (names_schema && !accepts_schema(file, source.name, order)) return {};
  if (!error) error = file.read_data();
  if (error) {
    order.refuse(error->code, source.name, error->line,
                 {"The file cannot be read: ", error->cause, ". None of it is made: correct it, or export it again."});
    return {};
  }

  Model model{file, source.name, order, {}};
  std::span<const SectionRow> own_rows;
  if (source.settings.sections) own_rows = *source.settings.sections;
  Structure structure;
  for (const step::Entity& entity : file.entities()) {
    if (entity.type == "MEMBER") structure.positions.push_back(position_of(Record(model, entity), model, own_rows));
  }
  locate(model, structure);
  list_connections(model, structure);
  const Item pattern = pattern_of(model);
  for (Position& position : structure.positions) add_parts(position, !structure.locations.empty(), pattern, order);
  std::vector<std::size_t> assemblies = add_assemblies(model, structure, pattern);
  count_parts(structure, order);
  skip_unwanted(structure, order);
  survey(model);
  if (structure.positions.empty()) {
    order.note(Severity::warning, "NothingToMake", source.name, 1,
               {"The model has no MEMBER, so there is nothing to make. Export it with its design, and not the statics "
                "alone."});
  }
  return assemblies;
}

void read(SourceText& source, Order& order) { assemble(read_unassembled(source, order), order); }

}  // namespace steelpost::postproc::pss
