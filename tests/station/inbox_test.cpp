#include <absl/strings/escaping.h>

#include <chrono>
#include <filesystem>
#include <fstream>
#include <map>
#include <optional>

#include "tests/station/order_files.hpp"

namespace steelpost::test {
namespace {

constexpr const char* kQuick = "--settle-ms 40";

// By way of a hidden name, so that it comes at one moment however slow this test is.
void drop(const Scratch& scratch, const std::string& name, const std::string& content) {
  scratch.write("data/inbox/.coming", content);
  std::filesystem::rename(scratch.path("data/inbox/.coming"), scratch.path("data/inbox/" + name));
}

bool leaves(const Scratch& scratch, const std::string& name) {
  return eventually([&] { return !std::filesystem::exists(scratch.path("data/inbox/" + name)); });
}

void deliver(const Scratch& scratch, const std::string& name, const std::string& content) {
  drop(scratch, name, content);
  REQUIRE(leaves(scratch, name));
}

// The pieces that all orders together want of each id.
std::string wanted_in_all(const Station& station) {
  std::map<std::string, std::int64_t> sums;
  for (const JsonValue& order : station.get("/api/orders")[""].entries()) {
    for (const JsonValue& item : order["/items"].entries()) sums[item["/id"].text()] += item["/wanted"].integer();
  }
  std::string text;
  for (const auto& [id, sum] : sums) text += sum == 0 ? "" : id + "=" + std::to_string(sum) + " ";
  return text;
}

std::string bracket(const std::string& name) { return read_whole(project_path("examples/steel/bracket/" + name)); }

TEST_CASE("the inbox waits for writers, takes a folder whole, and writes over no name") {
  const Scratch scratch;
  const Station station(scratch, kQuick);
  const std::string slow_text = document(element("E1", straight(500, 3)));
  std::ofstream slow(scratch.path("data/inbox/slow.pxml"));
  slow << slow_text.substr(0, 150) << std::flush;
  for (const char* name : {".hidden.pxml", "b.pxml.part", "~lock.pxml", "job/3.nc1.tmp"})
    scratch.write("data/inbox/" + std::string(name), document(element("E9", straight(500, 1))));
  scratch.write("data/inbox/job/1.nc1", nc({.count = 2}));
  scratch.write("data/inbox/job/sub/1 - Copy.nc1", replaced_everywhere(nc({.count = 2}), "\n", "\r\n"));
  scratch.write("data/inbox/job/notes.txt", "Mind the paint");

  // This one is cut off for good, so by its rejection the others have had all the time there is.
  deliver(scratch, "cut.pxml", slow_text.substr(0, 150));
  CHECK(has(scratch.read("data/rejected/cut.pxml.reason.txt"), "cut.pxml:2: CutOff"));
  CHECK(station.get("/api/orders").body == "[]");
  CHECK(eventually([&] { return column(station.get("/api/inbox")[""], "why") == "writing writing"; }));
  slow << slow_text.substr(150);
  slow.close();
  REQUIRE(leaves(scratch, "slow.pxml"));
  CHECK(column(station, "/api/orders/1", "wanted") == "3");

  scratch.write("data/inbox/job/3.nc1.tmp", replaced(nc({.count = 4}), "M1", "M3"));
  REQUIRE(scratch.run("mv data/inbox/job/3.nc1.tmp data/inbox/job/c.nc1").status == 0);
  REQUIRE(leaves(scratch, "job"));
  CHECK(column(station, "/api/orders/2", "source") == "job/1.nc1 job/c.nc1 job/sub/1 - Copy.nc1");
  CHECK(column(station, "/api/orders/2", "wanted") == "2 4 0");

  deliver(scratch, "slow.pxml", slow_text + "\n");
  deliver(scratch, "cut.pxml", "No order at all");
  REQUIRE(scratch.run("ln -s ../accepted/slow.pxml data/inbox/link.pxml").status == 0);
  REQUIRE(eventually([&] { return scratch.list("data/inbox") == ".hidden.pxml b.pxml.part ~lock.pxml"; }));
  CHECK(scratch.list("data/accepted") == "job slow.pxml slow~4.pxml");
  CHECK(scratch.read("data/accepted/slow.pxml") == slow_text);
  CHECK(has(scratch.read("data/rejected/cut~5.pxml.reason.txt"), "UnknownFormat"));
  CHECK(column(station.get("/api/deliveries")[""], "outcome") == "rejected rejected repeat taken taken rejected");
}

std::string as_utf16(const std::string& ascii, bool is_big_endian) {
  std::string wide = is_big_endian ? "\xFE\xFF" : "\xFF\xFE";
  for (const char letter : ascii) wide += is_big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
  return wide;
}

TEST_CASE("however a file is saved and named, the inbox and an upload find the same steel in it") {
  const Scratch scratch;
  const Station station(scratch, "--settle-ms 10 --code-page windows-1251");
  const std::string xml = document(element("E1", straight(500.5, 3)));
  const std::string bvbs = record("D1", 1, 5) + "\n" + record("D1", 2, 6, 450) + "\n";
  const std::string dstv = read_whole(project_path("examples/steel/F1.nc1"));
  struct Row {
    std::string name;
    std::string content;
    std::string order;
  };
  const std::string prefixed = replaced_everywhere(replaced_everywhere(xml, "<", "<p:"), "<p:/", "</p:");
  std::vector<Row> rows{
      {"prefix.xml",
       replaced(prefixed, "Document>", R"(Document xmlns:p="http://progress-m.com/ProgressXML/Version1">)"), "1"},
      {"comma.pxml", replaced(xml, "500.5", "500,5"), "1"},
      {"code page.pxml", replaced(xml, "<Order>", "<!-- \xD1\xF2\xE5\xED\xE0 --><Order>"), "1"},
      {"comma.nc", replaced_everywhere(dstv, ".", ","), "3"},
      {"tabs.nc", replaced_everywhere(dstv, "  ", "\t"), "3"},
      {"case.nc", replaced(replaced(dstv, "BO\n", "bo\n"), "  v", "  V"), "3"}};
  for (const auto& [clean, order] : {std::pair{xml, "1"}, {bvbs, "2"}, {dstv, "3"}}) {
    REQUIRE(station.load("clean", clean) == std::string("/api/orders/") + order);
    rows.insert(rows.end(), {{"mark.TXT", "\uFEFF" + clean, order},
                             {"little endian", as_utf16(clean, false), order},
                             {"big endian.dat", as_utf16(clean, true), order},
                             {"windows.pdf", replaced_everywhere(clean, "\n", "\r\n"), order},
                             {"Стена 1.abs", replaced_everywhere(clean, "\n", "\r"), order},
                             {"blank lines.nc1", "\n\n" + clean + "\n \n", order},
                             {"\xD1\xF2\xE5\xED\xE0.pxml", clean + "\x1A", order}});
  }
  for (const Row& row : rows) {
    CAPTURE(row.name);
    CAPTURE(row.order);
    const Reply uploaded = station.post("/api/orders?name=a", row.content);
    CHECK(uploaded["/outcome"].text() + " " + uploaded["/id"].text() == "repeat " + row.order);
    deliver(scratch, row.name, row.content);
    const JsonValue delivery = station.get("/api/deliveries?limit=1")["/0"];
    CHECK(delivery["/via"].text() + " " + delivery["/outcome"].text() + " " + delivery["/order_id"].text() ==
          "inbox repeat " + row.order);
  }
  CHECK(station.get("/api/deliveries?limit=1")["/0/name"].text() == "Стена.pxml");
}

TEST_CASE("names that are not UTF-8 stay apart, and a drawing among the orders is passed over") {
  const Scratch scratch;
  const std::string flags = kQuick + std::string(" --code-page windows-1251");
  std::optional<Station> station(std::in_place, scratch, flags);
  const std::string drawing = "%PDF-1.4\n%\xE2\xE3\xCF\xD3\n1 0 obj\n";
  const std::string folder = "\xD6\xE5\xF5";
  scratch.write(folder + "/\xC1\xE0\xEB\xEA\xE0.nc1", nc({.count = 2}));
  scratch.write(folder + "/\xCA\xEE\xEF\xE8\xFF.nc1", nc({.count = 2}));
  for (const std::string name : {"K1.xas", "K10.nc1", "K11.nc1", "K12.nc1"})
    scratch.write(folder + "/" + (name == "K12.nc1" ? "k12.NC1" : name), bracket(name));
  scratch.write(folder + "/plan.pdf", drawing);
  std::filesystem::rename(scratch.path(folder), scratch.path("data/inbox/" + folder));
  REQUIRE(leaves(scratch, folder));
  CHECK(wanted_in_all(*station) == "K10=1 K11=2 K12=1 M1=2 ");
  const Reply order = station->get("/api/orders/1");
  CHECK(order["/name"].text() + " " + order["/state"].text() == "Цех received");
  CHECK(has(column(order["/items"], "source"), "Цех/Балка.nc1 Цех/Копия.nc1"));
  CHECK(has(column(order["/findings"], "code"), "PassedOver"));

  deliver(scratch, "plan.pdf", drawing);
  deliver(scratch, "plan.nc1", drawing);
  CHECK(column(station->get("/api/deliveries")[""], "outcome") == "rejected passed_over taken");
  CHECK(has(scratch.read("data/rejected/plan.pdf.reason.txt"), "was passed over"));

  // The order keeps its code page.
  station.reset();
  station.emplace(scratch);
  for (const char* field : {"source", "status"})
    CHECK(column(station->get("/api/orders/1/report")["/items"], field) == column(order["/items"], field));
}

TEST_CASE("a name with markup, quotes or a line break is moved as it is, and breaks no line of its reason") {
  const Scratch scratch;
  const Station station(scratch, "--settle-ms 10");
  const std::string name = "=cmd <script> \"a'\n..\\b";
  deliver(scratch, name + ".pxml", document(element("E1", straight(500, 1))));
  deliver(scratch, name + ".nc1", "No order at all");
  CHECK(scratch.list("data/accepted") == name + ".pxml");
  CHECK(station.get("/api/orders/1")["/name"].text() == name + ".pxml");
  const std::string reason = scratch.read("data/rejected/" + name + ".nc1.reason.txt");
  CHECK(has(reason, "UnknownFormat"));
  CHECK(reason.find('\n') == reason.size() - 1);
}

TEST_CASE("a file that may go on waits longer, and one that grows after it was moved is read again") {
  const Scratch scratch;
  const Station station(scratch, kQuick);
  const auto append = [&](const std::string& path, const std::string& more) {
    std::ofstream(scratch.path("data/" + path), std::ios::app) << more;
  };
  const std::string text = document(element("E1", straight(500, 3)));
  const std::string first = record("D1", 1, 5) + "\r\n";
  deliver(scratch, "edited.abs", record("D2", 8, 1));
  deliver(scratch, "a.abs", first);
  deliver(scratch, "b.pxml", text.substr(0, 150));
  scratch.write("data/accepted/edited.abs", record("D2", 9, 1) + "\r\n" + record("D2", 8, 1));
  append("accepted/a.abs", record("D1", 2, 6));
  append("rejected/b.pxml", text.substr(150));
  REQUIRE(eventually([&] { return wanted_in_all(station) == "0.0.0.0.0=3 1=5 2=6 8=1 "; }));
  CHECK(eventually([&] { return scratch.list("data/accepted") == "a.abs b.pxml edited.abs"; }));
  CHECK(scratch.list("data/rejected").empty());

  // Five settling times at the least, however loaded the computer is.
  for (const std::string& start : {first, std::string("ISO-10303")}) {
    const auto before = std::chrono::steady_clock::now();
    deliver(scratch, "c", start);
    CHECK(std::chrono::steady_clock::now() - before >= std::chrono::milliseconds(199));
  }
}

TEST_CASE("an inbox may lie on another file system") {
  const Scratch scratch;
  const std::string inbox = "/dev/shm/" + std::filesystem::path(scratch.path("x")).parent_path().filename().string();
  REQUIRE(scratch.run("mkdir data " + inbox + " && ln -s " + inbox + " data/inbox").status == 0);
  {
    const Station station(scratch, kQuick);
    scratch.write("data/inbox/.job/sub/1.nc1", nc({.count = 2}));
    CHECK(scratch.run("mv data/inbox/.job data/inbox/job").status == 0);
    CHECK(eventually([&] { return std::filesystem::is_empty(inbox); }));
    CHECK(scratch.read("data/accepted/job/sub/1.nc1") == nc({.count = 2}));
    CHECK(column(station.get("/api/deliveries")[""], "outcome") == "taken");
  }
  std::filesystem::remove_all(inbox);
}

TEST_CASE("files that belong together are made once, in whichever sequence they come") {
  const Scratch scratch;
  const Station station(scratch, kQuick);
  const auto steel = [](const std::string& id, int count) {
    return replaced(document(element("", straight(800, count)), ""), "<Bar>", "<Bar GlobalID=\"" + id + "\">");
  };
  deliver(scratch, "early.pxml", steel("a", 2));
  deliver(scratch, "first.pxml", delegate("E1", "EARLY.pxml", 3));
  CHECK(wanted_in_all(station) == "a=6 ");
  deliver(scratch, "second.pxml", delegate("E2", "late.pxml", 5));
  CHECK(has(scratch.read("data/rejected/second.pxml.reason.txt"), "BadInclude"));
  deliver(scratch, "late.pxml", steel("b", 2));
  CHECK(wanted_in_all(station) == "a=6 b=10 ");
  deliver(scratch, "late.pxml", steel("b", 2));
  CHECK(station.get("/api/deliveries")["/0/outcome"].text() == "repeat");
  // Nothing in it says that it belongs to the same order as before.
  deliver(scratch, "late.pxml", steel("b", 3));
  const std::string revised = "/api/orders/" + station.get("/api/deliveries")["/0/order_id"].text();
  CHECK(station.get(revised + "/difference")["/0/why"].text() == "earlier_file");
  station.post(revised + "/release");
  CHECK(wanted_in_all(station) == "a=6 b=15 ");

  // Three brackets, each of a beam, two stiffeners and a lug.
  const std::string three = replaced(bracket("K1.xas"), R"("Quantity" value="1")", R"("Quantity" value="3")");
  deliver(scratch, "K11.nc1", bracket("K11.nc1"));
  deliver(scratch, "K1.xas", three);
  deliver(scratch, "K10.nc1", bracket("K10.nc1"));
  deliver(scratch, "K12.nc1", bracket("K12.nc1"));
  CHECK(wanted_in_all(station) == "K10=3 K11=6 K12=3 a=6 b=15 ");
  CHECK(column(station.get("/api/orders?open=true")[""], "state") == "received released received");

  // Another assembly of the same parts is no revision, and one of the two can be revised alone.
  const std::string other = replaced(bracket("K1.xas"), R"(name="K1")", R"(name="K2")");
  for (const char* part : {"K10.nc1", "K11.nc1", "K12.nc1"}) scratch.write("both/" + std::string(part), bracket(part));
  scratch.write("both/K1.xas", three);
  scratch.write("both/K2.xas", other);
  REQUIRE(scratch.run("mv both data/inbox").status == 0);
  REQUIRE(leaves(scratch, "both"));
  CHECK(wanted_in_all(station) == "K10=4 K11=8 K12=4 a=6 b=15 ");
  deliver(scratch, "K1.xas", bracket("K1.xas"));
  CHECK(wanted_in_all(station) == "K10=2 K11=4 K12=2 a=6 b=15 ");
}

TEST_CASE("a full disk leaves a file in the inbox, and one that is stored but not moved is no second delivery") {
  const Scratch scratch;
  const std::string text = document(element("E1", straight(500, 3)));
  std::optional<Station> station(std::in_place, scratch, kQuick + std::string(" --reserve-mb 1000000"));
  drop(scratch, "a.pxml", text);
  REQUIRE(eventually([&] { return station->get("/api/inbox")["/0/why"].text() == "disk_full"; }));
  CHECK(station->post("/api/orders?name=a.pxml", text).status == 507);
  CHECK(station->get("/api/deliveries").body == "[]");
  station.reset();

  REQUIRE(scratch.run("mv data/inbox/a.pxml .").status == 0);
  station.emplace(scratch, kQuick);
  REQUIRE(scratch.run("rmdir data/accepted && touch data/accepted && mv a.pxml data/inbox").status == 0);
  REQUIRE(eventually([&] { return station->get("/api/inbox")["/0/why"].text() == "cannot_move"; }));
  station->kill();
  REQUIRE(scratch.run("rm data/accepted").status == 0);
  station.emplace(scratch, kQuick);
  REQUIRE(leaves(scratch, "a.pxml"));
  CHECK(scratch.read("data/accepted/a.pxml") == text);
  CHECK(column(station->get("/api/deliveries")[""], "outcome") == "taken");
}

TEST_CASE("the test service answers as check does, by folders and by web service, and orders nothing") {
  const Scratch scratch;
  const Station station(scratch, kQuick);
  const std::string text =
      document(element("E1", straight(500, 3) + straight(30'000, 1)), "A1", mode("EstimateProdTime", "true"));
  scratch.write("request.pxml", text);
  REQUIRE(scratch.run("steelpost check request.pxml --feedback answer.pxml").status == 1);
  const std::string expected = scratch.read("answer.pxml");
  REQUIRE(has(expected, "MaxBarLen"));

  for (const std::string pair : {"data/pts/", "data/pts/cad-2/"}) {
    scratch.write(pair + "request/request.pxml", text);
    REQUIRE(eventually([&] { return scratch.list(pair + "request").empty(); }));
    CHECK(scratch.read(pair + "feedback/request.pxml") == expected);
  }
  const std::string encoded = absl::Base64Escape(text);
  const std::vector<std::pair<std::string, std::string>> bodies{
      {"application/json", R"({"PtsServerPath":"MSystem/List1","PxmlDocument":")" + encoded + "\"}"},
      {"application/xml", tag("PtsRequest", tag("PtsServerPath", "List1") + tag("PxmlDocument", encoded))}};
  for (const auto& [type, body] : bodies) {
    const std::string test = "/PTS/" + station.call("POST", "/PTS", body, {{"Content-Type", type}}).body;
    CHECK(station.get(test + "/Status").body == "FeedbackAvailable");
    CHECK(station.call("GET", test + "/Status", "", {{"Accept", "application/json"}}).body == "\"FeedbackAvailable\"");
    CHECK(station.get(test + "/Feedback").body == expected);
    CHECK(station.call("DELETE", test).status == 200);
    CHECK(station.get(test + "/Status").status == 404);
  }
  CHECK(station.post("/PTS", R"({"PxmlDocument":"not Base64!"})").status == 400);
  CHECK(has(station.get("/PTS/" + station.post("/PTS", R"({"PxmlDocument":"QEA="})").body + "/Feedback").body,
            "UnknownFormat"));
  CHECK(station.get("/api/orders").body == "[]");
}

}  // namespace
}  // namespace steelpost::test
