#pragma once

#include "tests/support/station.hpp"

namespace steelpost::test {

// An order of its own number, so that it revises no other.
inline std::string order_of(const std::string& number, const std::string& pxml_text) {
  return replaced(pxml_text, "<OrderNo>A1", "<OrderNo>" + number);
}

// Straight for 200 mm, and then bent left for 300.
inline std::string angle_bar(double diameter_mm, int count) {
  return bar(diameter_mm, {{0, 200}, {90, 300}}, "", count);
}

inline std::string load_and_release(const Station& station, const std::string& name, const std::string& content) {
  std::string order = station.load(name, content);
  REQUIRE(station.post(order + "/release").status == 200);
  return order;
}

inline std::int64_t made_of(const Station& station, const std::string& order, int item = 0) {
  return station.get(order)["/items/" + std::to_string(item) + "/made"].integer();
}

// The pieces of an order's item, scrap included, as they came off its machines.
inline std::vector<JsonValue> pieces_of(const Station& station, const std::string& order, int item = 0) {
  const std::string id = station.get(order)["/items/" + std::to_string(item) + "/item_id"].text();
  const std::string path = "/api/trace?limit=1000&item_id=" + id + "&after=";
  std::vector<JsonValue> pieces;
  for (std::string after = "0"; after != "null";) {
    const Reply page = station.get(path + after);
    std::ranges::move(page["/pieces"].entries(), std::back_inserter(pieces));
    after = page["/next_after"].text();
  }
  return pieces;
}

// One machine's routes.
struct Panel {
  Panel(const Station& its_station, const std::string& name) : station(its_station), path("/api/machines/" + name) {}

  [[nodiscard]] JsonValue operator[](const std::string& pointer) const { return station.get(path)[pointer]; }
  [[nodiscard]] Reply queue(const std::string& query = "") const { return station.get(path + "/queue" + query); }
  [[nodiscard]] Reply post(const std::string& action, const std::string& body = "") const {
    return station.post(path + "/" + action, body);
  }
  void press(const std::string& action, const std::string& body = "") const {
    const Reply reply = post(action, body);
    REQUIRE_MESSAGE(reply.status == 200, action, ": ", reply.body);
  }
  // "409 WrongState"
  [[nodiscard]] std::string refusal(const std::string& action, const std::string& body = "") const {
    const Reply reply = post(action, body);
    return std::to_string(reply.status) + " " + reply["/code"].text();
  }
  void await(const std::string& pointer, const std::string& value) const {
    REQUIRE_MESSAGE(eventually([&] { return (*this)[pointer].text() == value; }), pointer, " is not ", value, ": ",
                    station.get(path).body);
  }
  // Until a piece is being formed.
  void await_piece() const {
    REQUIRE(eventually([&] { return !(*this)["/current/operation"].is_null(); }));
  }

  const Station& station;
  std::string path;
};

}  // namespace steelpost::test
