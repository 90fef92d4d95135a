#include <sstream>

#include "app/station/floor/floor.hpp"
#include "app/station/views/ahead.hpp"
#include "app/station/views/pictures.hpp"
#include "postproc/formats/pxml/german.hpp"
#include "postproc/report/papers.hpp"

// From page.S.
extern "C" const char steelpost_html_start[], steelpost_html_end[], steelpost_script_start[], steelpost_script_end[],
    steelpost_style_start[], steelpost_style_end[], steelpost_font_start[], steelpost_font_end[];

namespace steelpost::station {
namespace {

constexpr std::int64_t kMostPiecesAhead = 20;
constexpr std::size_t kMostItemsOnTags = 200;

void add_page(Routes& routes) {
  const auto add = [&](const char* path, const char* summary, const char* type, const char* start, const char* end) {
    // The two are ends of one array, though C++ sees two.
    const std::string_view bytes(start,
                                 reinterpret_cast<std::uintptr_t>(end) - reinterpret_cast<std::uintptr_t>(start));
    routes.push_back(
        {"GET", path, Access::anyone, summary, {}, [=](const Call&) { return Answer(std::string(bytes), type); }});
  };
  add("/", "The operator's page", "text/html; charset=utf-8", steelpost_html_start, steelpost_html_end);
  add("/page.js", "The page's script", "text/javascript; charset=utf-8", steelpost_script_start, steelpost_script_end);
  add("/page.css", "The page's style sheet", "text/css; charset=utf-8", steelpost_style_start, steelpost_style_end);
  add("/page.woff2", "The page's font", "font/woff2", steelpost_font_start, steelpost_font_end);
}

Answer svg_answer(std::string svg) {
  if (svg.empty()) throw Refusal(Why::not_found, "NoDrawing", "This item has no such drawing.");
  return {std::move(svg), "image/svg+xml"};
}

Answer german_of_finding(const Call& call) {
  const std::string code = call.text("code");
  if (!postproc::pxml::has_german(code)) throw Refusal(Why::not_found, "NotFound", "No finding has this code.");
  return Json::object().set("german", postproc::pxml::in_german(code, postproc::Severity::info));
}

class Views : public Part {
 public:
  Views(Site& site, StoredOrders& orders, Floor& floor, Routes& routes) : site_(site), orders_(orders), floor_(floor) {
    add_page(routes);
    routes.push_back({"GET",
                      "/api/findings/{code}",
                      Access::viewer,
                      "What a finding's code means, in German",
                      {},
                      german_of_finding});
    const auto add = [&](const char* path, const char* summary, Answer (Views::*answer)(const Call&),
                         std::vector<Parameter> parameters = {}) {
      routes.push_back({"GET", path, Access::viewer, summary, std::move(parameters),
                        [this, answer](const Call& call) { return (this->*answer)(call); }});
    };
    const Parameter volume{"volume", "integer",
                           "Which thousand of the tags, from 1. The header Next-Volume names the next."};
    add("/api/items/{id}/shape", "An item's operations, findings and model in space", &Views::shape);
    add("/api/items/{id}/drawing", "An item's drawing with its findings, as SVG", &Views::drawing);
    add("/api/items/{id}/sketch", "A small picture of a bar or a mesh, as SVG", &Views::sketch);
    add("/api/items/{id}/tags", "The tags of an item's bundles, as a page to print", &Views::item_tags, {volume});
    add("/api/orders/{id}/tags", "The tags of an order's next 200 items, as a page to print", &Views::order_tags,
        {{"after", "integer", "Begin after this item. The header Next-After names the next."}, volume});
    add("/api/work/{id}/ahead", "Makes pieces of this work in simulation, and measures them. Nothing is changed.",
        &Views::ahead, {{"pieces", "integer", "From 1, the default, to 20"}});
  }

 private:
  Answer shape(const Call& call) { return shape_of(ShownItems(site_, orders_, {call.id()})); }

  Answer drawing(const Call& call) {
    return svg_answer(drawing_with_findings(ShownItems(site_, orders_, {call.id()}), orders_.item(call.id())));
  }

  Answer sketch(const Call& call) {
    return svg_answer(sketch_of(orders_.item(call.id()).item(), site_.plant()->shop_units()));
  }

  Answer item_tags(const Call& call) { return tags({call.id()}, call); }

  Answer order_tags(const Call& call) {
    const std::int64_t after = call.integer("after", 0, INT64_MAX, 0);
    std::vector<std::int64_t> item_ids;
    site_.database.read([&](Sql& sql) {
      if (!sql.integer("SELECT id FROM orders WHERE id = ?", {call.id()}))
        throw Refusal(Why::not_found, "NotFound", "There is no such order.");
      sql.each(
          "SELECT id FROM items WHERE order_id = ? AND id > ? AND kind IN ('bar', 'mesh', 'girder') AND wanted > 0 "
          "ORDER BY place LIMIT ?",
          {call.id(), after, kMostItemsOnTags + 1}, [&](const Row& row) { item_ids.push_back(row.integer(0)); });
    });
    const bool has_more = item_ids.size() > kMostItemsOnTags;
    if (has_more) item_ids.pop_back();
    Answer answer = tags(item_ids, call);
    if (has_more) answer.headers.emplace_back("Next-After", std::to_string(item_ids.back()));
    return answer;
  }

  Answer tags(const std::vector<std::int64_t>& item_ids, const Call& call) {
    const std::int64_t wanted_volume = call.integer("volume", 1, 1000, 1);
    ShownItems shown(site_, orders_, item_ids);
    std::vector<postproc::Item>& items = shown.report.order.items;
    // After a revision or a cancel, fewer are made than the file says.
    site_.database.read([&](Sql& sql) {
      for (std::size_t index = 0; index < items.size(); ++index) {
        const std::int64_t wanted = sql.integer("SELECT wanted FROM items WHERE id = ?", {item_ids[index]}).value_or(0);
        if (wanted > 0) items[index].count = static_cast<std::uint64_t>(wanted);
      }
    });
    const std::size_t findings_before = shown.report.order.findings.size();
    std::ostringstream page;
    std::int64_t volumes = 0;
    write_tags(shown.report, shown.plant->bundle_kg, [&](const std::string&, const auto& write) {
      if (++volumes == wanted_volume) write(page);
    });
    if (shown.report.order.findings.size() > findings_before)
      throw Refusal(Why::too_large, "TooManyTags", shown.report.order.findings.back().message);
    if (page.view().find("<article>") == std::string_view::npos)
      throw Refusal(Why::not_found, "NoTags",
                    "There are no tags to print: only bars, meshes and girders that are made have them.");
    Answer answer(std::move(page).str(), "text/html; charset=utf-8");
    if (volumes > wanted_volume) answer.headers.emplace_back("Next-Volume", std::to_string(wanted_volume + 1));
    return answer;
  }

  // One at a time, so that onlookers never take more than one core from the machines.
  Answer ahead(const Call& call) {
    const std::int64_t pieces = call.integer("pieces", 1, kMostPiecesAhead, 1);
    const std::unique_lock lock(ahead_mutex_, std::try_to_lock);
    if (!lock) throw Refusal(Why::busy, "SimulatorBusy", "Another job is being played ahead. Try again in a moment.");
    return play_ahead(floor_.plan_ahead(call.id(), pieces));
  }

  Site& site_;
  StoredOrders& orders_;
  Floor& floor_;
  std::mutex ahead_mutex_;
};

}  // namespace

std::unique_ptr<Part> open_views(Site& site, StoredOrders& orders, Floor& floor, Routes& routes) {
  return std::make_unique<Views>(site, orders, floor, routes);
}

}  // namespace steelpost::station
