#include "tests/support/mes.hpp"

#include <algorithm>
#include <filesystem>
#include <pugixml.hpp>
#include <set>

namespace steelpost::test {

namespace fs = std::filesystem;

std::string Feedback::operator[](const std::string& name) const {
  return entries.contains(name) ? entries.lower_bound(name)->second : "";
}

std::vector<std::string> Feedback::all(const std::string& name) const {
  std::vector<std::string> values;
  for (auto [entry, end] = entries.equal_range(name); entry != end; ++entry) values.push_back(entry->second);
  return values;
}

void Mes::collect() {
  std::set<fs::path> paths;
  std::error_code missing;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder_, missing)) {
    if (entry.is_regular_file()) paths.insert(entry.path());
  }
  for (const fs::path& path : paths) {
    const std::string name = path.filename();
    pugi::xml_document document;
    if (!document.load_file(path.c_str()) || path.extension() != ".pxml") faults += name + " is not whole. ";
    if (std::ranges::count(files, name) > 0) faults += name + " came twice. ";
    files.push_back(name);
    for (const pugi::xml_node node : document.child("PXML_Document").children("Feedback")) {
      Feedback& block = blocks.emplace_back(Feedback{name});
      for (const pugi::xml_attribute attribute : node.attributes())
        block.entries.emplace(attribute.name(), attribute.value());
      for (const pugi::xml_node child : node.children()) {
        if (child.attribute("T").empty()) {
          block.entries.emplace(child.name(), child.text().get());
        } else {
          block.entries.emplace(child.attribute("T").value(), child.attribute("V").value());
        }
      }
    }
    fs::remove(path);
  }
}

std::vector<Feedback> Mes::with_code(const std::string& code) const {
  std::vector<Feedback> found;
  for (const Feedback& block : blocks) {
    if (block["Code"] == code) found.push_back(block);
  }
  return found;
}

std::map<std::string, int> Mes::produced() const {
  std::map<std::string, int> sums;
  for (const Feedback& block : blocks) {
    if (!block["PieceCount"].empty()) sums[block["OrdNo"] + " " + block["GlobalID"]] += std::stoi(block["PieceCount"]);
  }
  return sums;
}

bool Mes::awaits(int pieces, int most_s) {
  const auto has_all = [&] {
    collect();
    int sum = 0;
    for (const auto& [item, count] : produced()) sum += count;
    return sum >= pieces;
  };
  return eventually(has_all, most_s);
}

double metric(const Station& station, const std::string& sample) {
  const std::string text = station.get("/metrics").body;
  const std::size_t at = text.find("\n" + sample + " ");
  REQUIRE_MESSAGE(at != std::string::npos, sample, " is not in ", text);
  return std::stod(text.substr(at + sample.size() + 2));
}

}  // namespace steelpost::test
