#pragma once

#include "postproc/formats/bvbs/checksum.hpp"
#include "tests/support/station.hpp"

// Orders with an identity, and short ways to ask a station about them.
namespace steelpost::test {

inline std::string straight(double length_mm, int count) { return bar(10, {{0, length_mm}}, "", count); }

inline std::string element(const std::string& name, const std::string& steel) {
  return tag("Product", tag("ElementNo", name) + tag("PieceCount", 1) + "<Slab><Steel Type=\"none\">\n" + steel +
                            "</Steel></Slab>");
}

inline std::string mode(const std::string& id, const std::string& value) {
  return tag("Mode", tag("ID", id) + tag("Val", value));
}

inline std::string control(const std::string& entries) { return tag("PXML_Document", entries); }

inline std::string document(const std::string& elements, const std::string& order = "A1",
                            const std::string& modes = "") {
  return tag("PXML_Document",
             "<DocInfo GlobalID=\"doc-1\">" + modes + "</DocInfo>\n" + tag("Order", tag("OrderNo", order) + elements));
}

inline std::string delegate(const std::string& name, const std::string& path, int count = 1) {
  return document(tag("Product", tag("ElementNo", name) + tag("PieceCount", count) + tag("Include", path)));
}

inline std::string record(const std::string& drawing, int position, int count, int leg_mm = 400) {
  return postproc::bvbs::with_checksum("BF2D@HjP1@r" + drawing + "@ia@p" + std::to_string(position) + "@l@n" +
                                       std::to_string(count) + "@e@d10@gB500B@s40@v@Gl" + std::to_string(leg_mm) +
                                       "@w90@l300@w0@");
}

inline std::string path_of(const Reply& reply) { return "/api/orders/" + reply["/id"].text(); }
inline std::string state(const Station& station, const std::string& order) {
  return station.get(order)["/state"].text();
}

inline bool comes_to(const Station& station, const std::string& order, const std::string& wanted) {
  return eventually([&] { return state(station, order) == wanted; });
}

// That field of each entry, with blanks between them.
inline std::string column(const JsonValue& list, const std::string& field) {
  std::string text;
  for (const JsonValue& entry : list.entries()) text += (text.empty() ? "" : " ") + entry["/" + field].text();
  return text;
}

inline std::string column(const Station& station, const std::string& order, const std::string& field) {
  return column(station.get(order)["/items"], field);
}

}  // namespace steelpost::test
