#include "postproc/formats/xas/writer.hpp"

#include <algorithm>
#include <array>
#include <pugixml.hpp>
#include <set>
#include <sstream>

#include "postproc/formats/decimal.hpp"
#include "postproc/formats/text.hpp"
#include "postproc/formats/xml/xml.hpp"

namespace steelpost::postproc::xas {
namespace {

using Node = pugi::xml_node;

constexpr int kPointPlaces = 4;
constexpr int kAxisPlaces = 9;

Node add(Node parent, const char* name, std::initializer_list<std::pair<const char*, std::string>> attributes = {}) {
  Node node = parent.append_child(name);
  for (const auto& [key, value] : attributes) node.append_attribute(key).set_value(xml::writable(value).c_str());
  return node;
}

Node add_vector(Node parent, const char* name, Vector vector, int places) {
  return add(parent, name,
             {{"x", decimal(vector.x, places)}, {"y", decimal(vector.y, places)}, {"z", decimal(vector.z, places)}});
}

// The members' own, unless some lack one or share one.
std::vector<std::string> ids_of(const drivers::Assembly& assembly) {
  std::set<std::string> distinct{"", "VIRTUAL"};
  for (const drivers::Member& member : assembly.members) distinct.insert(upper_case(member.id));
  std::vector<std::string> ids;
  ids.reserve(assembly.members.size());
  for (const drivers::Member& member : assembly.members)
    ids.push_back(distinct.size() == assembly.members.size() + 2 ? member.id : "P" + std::to_string(ids.size() + 1));
  return ids;
}

void add_part(Node parent, const drivers::Member& member, const std::string& id, const char* type,
              const std::string& file) {
  const Node part = add(parent, "PART", {{"name", member.name}, {"id", id}, {"type", type}});
  const Node frame = add(part, "FRAME");
  add_vector(frame, "BASE", member.origin, kPointPlaces);
  add_vector(frame, "RX", member.x_axis, kAxisPlaces);
  add_vector(frame, "RY", member.y_axis, kAxisPlaces);
  if (!file.empty()) add(part, "REFERENCE", {{"file_type", "DSTV-NC"}, {"file_name", file}});
}

void add_seams(Node process, const drivers::Assembly& assembly, const std::vector<std::string>& ids) {
  if (assembly.seams.empty()) return;
  const Node welding = add(process, "WELDING");
  for (const drivers::Seam& seam : assembly.seams) {
    const Node node =
        add(welding, "SEAM", {{"id", seam.name}, {"seam_type", seam.kind}, {"a", decimal(seam.throat.mm, 2)}});
    const Node contour = add(node, "CONTOUR");
    for (const Vector place : seam.path) {
      const Node point = add_vector(contour, "POINT", place, kPointPlaces);
      for (const std::size_t member : seam.members) add(point, "FACE_REF", {{"part_id", ids[member]}});
    }
  }
}

}  // namespace

std::string text_of(const Item& item, const FileNamer& file_of) {
  const auto& assembly = item.workpiece.as<drivers::Assembly>();
  pugi::xml_document xml;
  Node declaration = xml.append_child(pugi::node_declaration);
  declaration.append_attribute("version") = "1.0";
  declaration.append_attribute("encoding") = "UTF-8";
  const Node root = add(xml, "DSTV-DATA", {{"xmlns", "urn:dstv:xas"}});
  Node head = add(root, "HEAD", {{"name", item.id}, {"job", item.order}});
  if (!assembly.state.empty()) head.append_attribute("state") = xml::writable(assembly.state).c_str();
  add(head, "INT", {{"name", "Quantity"}, {"value", std::to_string(item.count)}});
  for (const drivers::AssemblyValue& value : assembly.values) {
    add(head, std::array{"STRING", "INT", "DOUBLE"}[static_cast<std::size_t>(value.kind)],
        {{"name", value.name}, {"value", value.text}});
  }

  // One main part leads only if the others are given in its system.
  const auto main = std::ranges::find_if(assembly.members, &drivers::Member::is_main);
  const bool leads = std::ranges::count_if(assembly.members, &drivers::Member::is_main) == 1 &&
                     main->origin == Vector{} && main->x_axis == Vector{1, 0, 0} && main->y_axis == Vector{0, 1, 0};
  const Node parts = add(root, "ASSEMBLY");
  if (!leads) add_part(parts, {}, "VIRTUAL", "VIRTUAL_PART", "");
  const std::vector<std::string> ids = ids_of(assembly);
  for (std::size_t index = 0; index < ids.size(); ++index) {
    const drivers::Member& member = assembly.members[index];
    const char* main_type = leads ? "LEADING_PART" : "MAIN_PART";
    add_part(parts, member, ids[index], member.is_main ? main_type : "ATTACHED_PART", file_of(member));
  }
  add(root, "CHECKING");
  add_seams(add(root, "PROCESS"), assembly, ids);
  std::ostringstream text;
  xml.save(text, "  ", pugi::format_default, pugi::encoding_utf8);
  return text.str();
}

}  // namespace steelpost::postproc::xas
