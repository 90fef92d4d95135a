#include "tests/support/pss.hpp"

#include <absl/strings/str_format.h>

namespace steelpost::test {
namespace {

std::string real(double value) { return absl::StrFormat("%.6f", value); }

}  // namespace

Pss::Ref Pss::add(const std::string& type, const std::string& attributes) {
  Ref reference = "#" + std::to_string(++count_);
  data_ += reference + "=" + type + "(" + attributes + ");\n";
  return reference;
}

std::string Pss::list(const Refs& references) {
  std::string text;
  for (const Ref& each : references) text += (text.empty() ? "(" : ",") + each;
  return text.empty() ? "$" : text + ")";
}

Pss::Ref Pss::vertex(Vector at, double arc_deg) {
  return add("VERTEX", "$," + real(at.x) + "," + real(at.y) + "," + real(at.z) + "," + real(arc_deg));
}

Pss::Ref Pss::polyline(const std::vector<Corner>& corners) {
  Refs points;
  for (const Corner& corner : corners) points.push_back(vertex({corner.x, 0, corner.z}, corner.arc_deg));
  return add("POLYLINE", "$," + list(points));
}

Pss::Ref Pss::ring(std::vector<Corner> corners) {
  corners.push_back(corners.front());
  return polyline(corners);
}

Pss::Ref Pss::box(double low_x, double low_z, double high_x, double high_z) {
  return ring({{low_x, low_z}, {high_x, low_z}, {high_x, high_z}, {low_x, high_z}});
}

std::string Pss::system(const System& points) {
  std::string text = vertex(points.origin);
  text += "," + vertex(points.on_x);
  return text + "," + vertex(points.by_z);
}

Pss::Ref Pss::section(const std::string& type, const std::string& name, const std::vector<double>& sizes,
                      const Ref& definition) {
  std::string attributes = "$,." + type + ".," + definition + ",'" + name + "',$";
  for (std::size_t index = 0; index < 45; ++index)
    attributes += index < sizes.size() && sizes[index] != 0 ? "," + real(sizes[index]) : ",$";
  return add("CROSS_SECTION", attributes);
}

Pss::Ref Pss::member(const std::string& mark, const Ref& section, double length_mm, const Refs& work) {
  return member(mark, section, "LAENGEN_TYP(" + real(length_mm) + ")", work);
}

Pss::Ref Pss::member(const std::string& mark, const Ref& section, const Ref& polylines, const Refs& work) {
  return add("MEMBER", "$," + section + ",#1," + list(work) + ",'" + mark + "',$," + polylines + ",$,$,$");
}

Pss::Ref Pss::cutout(const Ref& outline, const System& points, double y1_mm, double y2_mm) {
  return add("CUTOUT",
             "$," + outline + "," + system(points) + "," + real(y1_mm) + "," + real(y2_mm) + ",.NON_SPECIFIED.");
}

Pss::Ref Pss::hole(const std::vector<Corner>& pattern, const System& points, const std::string& sizes,
                   const std::string& type, const std::string& state) {
  Refs places;
  for (const Corner& corner : pattern) places.push_back(vertex({corner.x, 0, corner.z}));
  return add("HOLE", "$," + list(places) + ",." + type + ".," + sizes + "," + system(points) + "," + state);
}

Pss::Ref Pss::bend(const System& points, double angle_deg, const std::string& radius) {
  return add("COLD_BEND", "$," + system(points) + "," + real(angle_deg) + "," + radius);
}

Pss::Ref Pss::locate(const Ref& member, const Ref& parent, const std::string& mark, const System& points,
                     const Fit& fit) {
  return add("MEMBER_LOCATION", "'id',$,'2000-04-01T12:00:00'," + member + "," + parent + ",'" + mark + "',$," +
                                    system(points) + ",." + fit.flush + ".," + real(fit.turn_deg) + "," +
                                    real(fit.shift.x) + ",$," + real(fit.shift.y) + "," + real(fit.shift.z) + ",$," +
                                    list(fit.surfaces));
}

Pss::Ref Pss::locate(const Ref& member, const Ref& parent, const std::string& mark, const System& points) {
  return locate(member, parent, mark, points, Fit{});
}

Pss::Ref Pss::locate(const Ref& member, const Ref& parent) { return locate(member, parent, "", System{}); }

Pss::Ref Pss::connect(const Refs& locations, const System& points, const Ref& means, const Ref& pattern,
                      const std::string& place) {
  const Ref placed = add("CONNECTION_ELEMENT_LOCATION", "$," + system(points) + "," + means + "," + pattern + ",$");
  return add("CONNECTION",
             "'id',$,'2000-04-01T12:00:00',$,$," + list(locations) + ",(" + placed + "),$,." + place + ".");
}

std::string Pss::text() const {
  return "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('A test'),'4(OUT)');\n"
         "FILE_NAME('model.stp','2000-04-01T12:00:00',(''),(''),'','','');\nFILE_SCHEMA(('PSS_2000_04'));\nENDSEC;"
         "\nDATA;\n" +
         data_ + "ENDSEC;\nEND-ISO-10303-21;\n";
}

}  // namespace steelpost::test
