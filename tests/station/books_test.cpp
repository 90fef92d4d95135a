#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <filesystem>
#include <numbers>

#include "tests/support/mes.hpp"
#include "transport/tcp.hpp"

namespace steelpost::test {
namespace {

namespace fs = std::filesystem;
using Texts = std::vector<std::string>;
using Sums = std::map<std::string, int>;

// A straight bar of 10 mm, a metre long.
constexpr double kBarKg = std::numbers::pi * 5 * 5 * 1000 * 7.85e-6;
const std::string kBender = "/api/machines/stirrup-bender/";

std::string bars(const std::string& order, int count, double diameter_mm = 10) {
  return replaced(replaced(pxml(bar(diameter_mm, {{0, 1000}}, "", count)), ">A1<", ">" + order + "<"), "<Bar>",
                  "<Bar GlobalID=\"b\">");
}

void must(const Reply& reply) { REQUIRE_MESSAGE(reply.status == 200, reply.body); }

void await_made(const Station& station, const std::string& order, int count) {
  REQUIRE(eventually([&] { return station.get(order)["/items/0/made"].integer() == count; }));
}

void start_with_coil(const Station& station, const std::string& coil, const std::string& heat) {
  REQUIRE(eventually([&] { return station.get("/api/machines/stirrup-bender")["/state"].text() != "Execute"; }));
  must(station.post(kBender + "coil",
                    R"({"material": "10 mm B500B", "coil": ")" + coil + R"(", "heat": ")" + heat + "\"}"));
  must(station.post(kBender + "start"));
}

Texts column_of(const Reply& trace, const std::string& pointer) {
  Texts column;
  for (const JsonValue& piece : trace["/pieces"].entries()) column.push_back(piece[pointer].text());
  return column;
}

void check_first_returns(const Mes& mes) {
  REQUIRE(mes.blocks.size() >= 3);
  CHECK(mes.files[0] == "000000000001.pxml");
  CHECK(mes.blocks[0]["Code"] + " " + mes.blocks[1]["Code"] + " " + mes.blocks[2]["Code"] ==
        "imported started produced");
  for (const Feedback& block : mes.blocks) {
    CHECK(block["ItemType"] + block["GlobalID"] == "Barb");
    CHECK(Texts{block["OrdNo"], block["ElemNo"], block["I_Source"], block["I_Line"], block["I_Simulated"]} ==
          Texts{"=A<1>", "E1", "a.pxml", "4", "true"});
  }
  for (const Feedback& block : mes.with_code("produced")) {
    CHECK(std::stod(block["MaterialWeight"]) == Near{std::stoi(block["PieceCount"]) * kBarKg, 0.002});
    CHECK(Texts{block["MaterialType"], block["MaterialBatch"], block["Machine"], block["I_Operator"], block["Wr"]} ==
          Texts{"10", "C 1@H_1", "stirrup-bender", "local", "D=10 Qty=B500B Mtl=C_1@H_1 Len=1000 Kg=0.617"});
  }
}

// Of the pieces 1 to 3 from the heat "H;1", the second is scrap. The fourth is from "H2".
void check_tracing(const Station& station) {
  const Reply page = station.get("/api/trace?heat=H%3B1&limit=2");
  CHECK(column_of(page, "/piece_id") == Texts{"1", "2"});
  CHECK(column_of(page, "/scrap") == Texts{"null", "bent"});
  CHECK(page["/pieces/0/order"].text() + page["/pieces/0/operator"].text() == "=A<1>local");
  const Reply rest = station.get("/api/trace?heat=H%3B1&limit=2&after=" + page["/next_after"].text());
  CHECK(column_of(rest, "/piece_id") == Texts{"3"});
  CHECK(rest["/next_after"].is_null());
  CHECK(column_of(station.get("/api/trace?item_id=1"), "/steel/0/heat") == Texts{"H;1", "H;1", "H;1", "H2"});
  CHECK(column_of(station.get("/api/trace?coil=C2"), "/piece_id") == Texts{"4"});
  CHECK(column_of(station.get("/api/trace?piece_id=4"), "/machine") == Texts{"stirrup-bender"});
  CHECK(column_of(station.get("/api/trace?heat=H3"), "/piece_id").empty());
  CHECK(station.get("/api/trace?piece_id=5").status == 404);
  CHECK(station.get("/api/trace").status == 400);
  CHECK(station.get("/api/trace?heat=H2&coil=C2").status == 400);
}

void check_shift_report(const Station& station) {
  const std::string csv = station.get("/api/shift.csv").body;
  CHECK(
      csv.starts_with("\uFEFFmachine,order,element,item,mark,source,material,coil,heat,operator,good,scrap,good_kg,"));
  CHECK(has(csv, "\r\nstirrup-bender,'=A<1>,E1,b,,a.pxml,10 mm B500B,C 1,\"H;1\",local,2,1,1.233,0.617,"));
  CHECK(has(csv, ",C2,H2,local,1,0,0.617,0.000,"));
  CHECK(csv.ends_with("Z,yes,yes\r\n"));
  CHECK(has(station.get("/api/shift.csv?language=de").body, ";C2;H2;local;1;0;0,617;0,000;"));
  const auto rows = [&](const std::string& query) {
    return std::ranges::count(station.get("/api/shift.csv?" + query).body, '\n') - 1;
  };
  const std::int64_t last_ms = station.get("/api/trace?piece_id=4")["/pieces/0/made_ms"].integer();
  CHECK(rows("to_ms=" + std::to_string(last_ms + 1)) == 2);
  CHECK(rows("to_ms=" + std::to_string(last_ms)) == 1);
  CHECK(rows("from_ms=" + std::to_string(last_ms)) == 1);
  CHECK(rows("machine=bar-bender") == 0);
  CHECK(station.get("/api/shift.csv?from_ms=2&to_ms=1").status == 400);
}

TEST_CASE("each piece is returned, traced and reported with its steel, and a remade one is not counted again") {
  const Scratch scratch;
  const Station station(scratch, "--speed max");
  Mes mes(scratch);
  const std::string labels = R"({machine="stirrup-bender",simulated="true"})";
  const std::string order = station.load("a.pxml", bars("=A&lt;1&gt;", 3));
  CHECK(metric(station, "steelpost_queued_pieces" + labels) == 3);
  must(station.post(order + "/release"));
  start_with_coil(station, "C 1", "H;1");
  REQUIRE(mes.awaits(3));
  check_first_returns(mes);

  REQUIRE(eventually([&] { return station.get("/api/machines/stirrup-bender")["/state"].text() == "Complete"; }));
  must(station.post("/api/pieces/2/scrap?reason=bent"));
  start_with_coil(station, "C2", "H2");
  REQUIRE(eventually([&] { return mes.collect(), !mes.with_code("remade").empty(); }));
  CHECK(mes.with_code("scrapped").at(0)["InfoValue"] == "1");
  CHECK(mes.with_code("remade")[0]["InfoValue"] + " " + mes.with_code("remade")[0]["MaterialBatch"] == "1 C2@H2");
  CHECK(mes.produced() == Sums{{"=A<1> b", 3}});

  check_tracing(station);
  check_shift_report(station);
  CHECK(metric(station, "steelpost_pieces_total" + labels) == 4);
  CHECK(metric(station, "steelpost_scrap_pieces_total" + labels) == 1);
  CHECK(metric(station, "steelpost_weight_kilograms_total" + labels) == Near{4 * kBarKg, 0.002});
  CHECK(metric(station, "steelpost_queued_pieces" + labels) == 0);

  // No machine bends 60 mm.
  const std::string mixed =
      station.load("b.pxml", replaced(bars("B", 5, 60), "</Steel>", bar(8, {{0, 500}}) + "</Steel>"));
  must(station.post("/api/items/" + station.get(mixed)["/items/0/item_id"].text() + "/by-hand"));
  REQUIRE(mes.awaits(8));
  CHECK(mes.produced().at("B b") == 5);
  CHECK(mes.with_code("produced").back()["I_ByHand"] == "true");
  CHECK(mes.faults == "");
}

TEST_CASE("a mesh and a girder are returned with their wires and welds, and a folded plate once") {
  const Scratch scratch;
  const Station station(scratch, "--auto --speed max");
  must(station.post("/api/machines/mesh-welder/coil", R"({"material": "8 mm B500B", "coil": "81", "heat": "H8"})"));
  must(station.post("/api/machines/mesh-welder/coil", R"({"material": "6 mm B500B", "heat": "H6"})"));
  station.load("mesh.pxml", small_mesh());
  station.load("girders.pxml", read_whole(project_path("examples/reinforcement/girders.pxml")));
  station.load("F1.nc1", read_whole(project_path("examples/steel/F1.nc1")));
  Mes mes(scratch);
  REQUIRE(mes.awaits(1 + 3 + 1));
  const auto produced = [&](const std::string& name, const std::string& value) {
    const std::vector<Feedback> blocks = mes.with_code("produced");
    const auto found = std::ranges::find(blocks, value, [&](const Feedback& block) { return block[name]; });
    REQUIRE(found != blocks.end());
    return *found;
  };

  const Feedback mesh = produced("ItemType", "Steel");
  CHECK(mesh["Size"] + " " + mesh["MaterialBatch"] == "700x500 @H6;81@H8");
  CHECK(mesh.all("Wr") ==
        Texts{"D=8 Qty=B500B Mtl=81@H8 Len=2100 Kg=0.829", "D=6 Qty=B500B Mtl=@H6 Len=1500 Kg=0.333"});
  Texts crossings;
  for (const int x_mm : {50, 350, 650}) {
    for (const int y_mm : {50, 250, 450})
      crossings.push_back("X=" + std::to_string(x_mm) + " Y=" + std::to_string(y_mm));
  }
  CHECK(std::ranges::is_permutation(mesh.all("Wld"), crossings));
  CHECK(mesh["Wld_Target"].starts_with("I="));

  // Seven periods of 200 mm.
  const Feedback girder = produced("GlobalID", "D1-girder");
  CHECK(girder["ItemType"] + " " + girder["MaterialType"] == "Girder E13");
  CHECK(girder["Wr_Tp"].starts_with("D=10 "));
  CHECK(girder["Wr_B2"].ends_with(" Len=1400 Kg=0.311"));
  CHECK(girder.all("Wld_Tp") == Texts{"X=100", "X=300", "X=500", "X=700", "X=900", "X=1100", "X=1300"});
  CHECK(girder.all("Wld_B1").size() == 8);
  CHECK(girder.all("Wld_B2") == girder.all("Wld_B1"));

  const Feedback plate = produced("ItemType", "Part");
  CHECK(plate["Machine"] + " " + plate["MaterialType"] == "press-brake PL4 S235JR");
  const Reply stages = station.get("/api/trace?item_id=" + plate["I_ItemID"]);
  for (const std::string& id : column_of(stages, "/piece_id"))
    CHECK(column_of(station.get("/api/trace?piece_id=" + id), "/machine") == Texts{"plate-table", "press-brake"});
  CHECK(column_of(stages, "/finished") == Texts{"false", "true"});
}

TEST_CASE("returns wait while their folder cannot be written, and reach one on another file system") {
  const Scratch scratch;
  Mes mes(scratch);
  scratch.write("data/return", "not a folder");
  {
    Station station(scratch, "--auto --speed max");
    await_made(station, station.load("a.pxml", bars("A", 4)), 4);
    CHECK(eventually([&] { return has(station.get("/api/returns")["/problem"].text(), "cannot be written"); }));
    CHECK(metric(station, "steelpost_return_blocked") == 1);
    station.kill();
  }
  // As a kill between staging a file and counting it would leave it.
  scratch.write("data/return-staging/000000000001.pxml", "<half");
  fs::remove(scratch.path("data/return"));
  const Station station(scratch, "--auto --speed max");
  REQUIRE(mes.awaits(4));
  CHECK(mes.files == Texts{"000000000001.pxml"});

  std::string share = "/dev/shm/steelpost-XXXXXX";
  REQUIRE(mkdtemp(share.data()) != nullptr);
  REQUIRE(eventually([&] { return scratch.run("rmdir data/return && ln -sT " + share + " data/return").status == 0; }));
  station.load("b.pxml", bars("B", 2));
  CHECK(mes.awaits(6));
  CHECK(mes.produced() == Sums{{"A b", 4}, {"B b", 2}});
  CHECK(mes.faults == "");
  CHECK(eventually([&] { return station.get("/api/returns")["/problem"].is_null(); }));
  fs::remove_all(share);
}

TEST_CASE("after a restore no name is used again, and confirmed pieces are not returned twice") {
  const Scratch scratch;
  Mes mes(scratch);
  {
    const Station station(scratch, "--speed max");
    const std::string order = station.load("a.pxml", bars("A", 5));
    must(station.post(order + "/release"));
    REQUIRE(eventually([&] { return !station.get("/api/returns")["/last_file"].is_null(); }));
    REQUIRE(scratch.run("steelpost backup early.db --data data").status == 0);
    start_with_coil(station, "C", "H");
    REQUIRE(mes.awaits(5));
  }
  // The same backup twice. The second time, a person finds only three good pieces.
  for (const int found : {5, 3}) {
    REQUIRE(scratch.run("steelpost restore early.db --data data").status == 0);
    const Station station(scratch, "--auto --speed max");
    must(station.post("/api/orders/1/confirm", R"({"made": {"1": )" + std::to_string(found) + "}}"));
    REQUIRE(eventually([&] { return mes.collect(), mes.with_code("confirmed").size() == (found == 5 ? 1 : 2); }));
    CHECK(mes.with_code("confirmed").back()["InfoValue"] == std::to_string(found));
    CHECK(mes.awaits(5 + 5 - found));
    CHECK(mes.produced() == Sums{{"A b", 5 + 5 - found}});
  }
  CHECK(mes.faults == "");
  CHECK(std::ranges::is_sorted(mes.files));
  CHECK(mes.files.back().starts_with("00200000000"));
}

// Debian's broker, on loopback.
class Mosquitto {
 public:
  Mosquitto(const Scratch& scratch, const std::string& port, const std::string& settings) {
    // Started by root, it would change to a user who cannot read the folder.
    scratch.write("broker.conf", "user root\nlistener " + port + " 127.0.0.1\n" + settings);
    scratch.write("broker.log", "");
    const std::string command =
        "cd '" + scratch.path("") + "' && PATH=$PATH:/usr/sbin exec mosquitto -c broker.conf 2>broker.log";
    pid_ = fork();
    if (pid_ == 0) {
      prctl(PR_SET_PDEATHSIG, SIGKILL);
      execl("/bin/sh", "sh", "-c", command.c_str(), nullptr);
      _exit(127);
    }
    CHECK_MESSAGE(eventually([&] { return has(scratch.read("broker.log"), " running"); }), scratch.read("broker.log"));
  }
  Mosquitto(const Mosquitto&) = delete;
  Mosquitto& operator=(const Mosquitto&) = delete;
  ~Mosquitto() {
    kill(pid_, SIGKILL);
    waitpid(pid_, nullptr, 0);
  }

 private:
  int pid_ = 0;
};

std::string free_port() {
  const std::string address = transport::Listener("127.0.0.1:0", {}).address();
  return address.substr(address.rfind(':') + 1);
}

std::string plant_with_broker(const std::string& port, const std::string& keys) {
  return "[[broker]]\nhost = \"127.0.0.1\"\nport = " + port + "\n" + keys +
         "\n[[machine]]\nname = \"Bügel 1\"\nkind = \"stirrup-bender\"\n";
}

// Whether a new subscriber comes to get a message with that text.
bool is_told(const Scratch& scratch, const std::string& flags, const std::string& topic, const std::string& text) {
  return eventually(
      [&] { return has(scratch.run("mosquitto_sub -h 127.0.0.1 -C 1 -W 2 -p " + flags + " -t " + topic).out, text); });
}

TEST_CASE("a broker gets states and totals, also those of an outage, and the will") {
  const Scratch scratch;
  const std::string port = free_port();
  const std::string machine = "hall/2/machines/B%C3%BCgel%201/";
  scratch.write("plant.toml", plant_with_broker(port, "topic = \"hall/2\""));
  Station station(scratch, "--auto --speed max --plant plant.toml");
  await_made(station, station.load("a.pxml", bars("A", 2)), 2);
  CHECK(metric(station, "steelpost_brokers_unreached") == 1);
  {
    const Mosquitto broker(scratch, port, "allow_anonymous true\n");
    CHECK(is_told(scratch, port, machine + "totals", R"({"machine":"Bügel 1","simulated":true,"pieces":2,)"));
    CHECK(is_told(scratch, port, machine + "state", R"("state":"Complete")"));
    station.load("b.pxml", bars("B", 3));
    CHECK(is_told(scratch, port, machine + "totals", R"("pieces":5,)"));
  }
  await_made(station, station.load("c.pxml", bars("C", 4)), 4);
  const Mosquitto broker(scratch, port, "allow_anonymous true\n");
  CHECK(is_told(scratch, port, machine + "totals", R"("pieces":9,)"));
  CHECK(is_told(scratch, port, machine + "state", R"("state":"Complete")"));
  CHECK(is_told(scratch, port, "hall/2/status", "online"));
  station.kill();
  CHECK(is_told(scratch, port, "hall/2/status", "offline"));
}

TEST_CASE("a mark with markup, quotes, a formula, a line break or a path is only ever text") {
  const Scratch scratch;
  const std::string port = free_port();
  const Mosquitto broker(scratch, port, "allow_anonymous true\n");
  scratch.write("plant.toml", plant_with_broker(port, ""));
  const Station station(scratch, "--auto --speed max --plant plant.toml");
  Mes mes(scratch);
  struct Row {
    std::string xml, mark, cell;
  };
  const std::vector<Row> rows{{"&lt;script&gt;a&lt;/script&gt;", "<script>a</script>", "<script>a</script>"},
                              {"&quot;b&apos; c=&quot;", "\"b' c=\"", R"("""b' c=""")"},
                              {"=cmd|d", "=cmd|d", "'=cmd|d"},
                              {"e&#10;f", "e\nf", "e f"},
                              {"../../g/#", "../../g/#", "../../g/#"}};
  int made = 0;
  for (const Row& row : rows) {
    CAPTURE(row.mark);
    // It is the order's number, the bar's id and its mark.
    const std::string text =
        replaced(replaced(bars(row.xml, 1), "\"b\"", '"' + row.xml + '"'), "</Bar>", tag("Pos", row.xml) + "</Bar>");
    const std::string order = station.load("../../up.pxml", text);
    const Reply shown = station.get(order);
    CHECK(Texts{shown["/name"].text(), shown["/items/0/mark"].text()} == Texts{"up.pxml", row.mark});
    for (const char* view : {"/drawing", "/sketch", "/tags"}) {
      const Reply page = station.get("/api/items/" + shown["/items/0/item_id"].text() + view);
      must(page);
      CHECK(!has(page.body, "<script"));
      CHECK(!has(page.body, " c=\""));
      CHECK(page.header("Content-Security-Policy").starts_with("default-src 'self';"));
    }
    REQUIRE(mes.awaits(++made));
    CHECK(mes.with_code("produced").back()["Pos"] == (row.mark == "e\nf" ? "e f" : row.mark));
    CHECK(has(station.get("/api/shift.csv").body, "," + row.cell + ",E1," + row.cell + "," + row.cell + ",up.pxml,"));
  }
  CHECK(std::ranges::count(station.get("/api/shift.csv").body, '\n') == 1 + made);
  CHECK(mes.faults == "");

  REQUIRE(is_told(scratch, port, "steelpost/machines/+/totals", R"("pieces":5,)"));
  CHECK(scratch.run("mosquitto_sub -h 127.0.0.1 -W 2 -F %t -t '#' -p " + port + " | sort -u").out ==
        "steelpost/machines/B%C3%BCgel%201/state\nsteelpost/machines/B%C3%BCgel%201/totals\nsteelpost/status\n");
  for (const std::string& name : mes.files) CHECK(name.substr(name.find_first_not_of("0123456789")) == ".pxml");
  CHECK(scratch.run("find data -type f ! -name 'station.*'").out == "");
  CHECK(scratch.list(".") == ".err .out broker.conf broker.log data plant.toml station.log");
}

TEST_CASE("a broker may want TLS and a login, and one that is not trusted is told nothing") {
  const Scratch scratch;
  const std::string port = free_port();
  REQUIRE(scratch
              .run("mkdir etc && for name in broker other; do openssl req -x509 -newkey ec -nodes -subj /CN=$name "
                   "-pkeyopt ec_paramgen_curve:P-256 -addext subjectAltName=IP:127.0.0.1 -keyout $name.key "
                   "-out etc/$name.pem; done && mosquitto_passwd -c -b users line 'a secret'")
              .status == 0);
  const Mosquitto broker(scratch, port, "certfile etc/broker.pem\nkeyfile broker.key\npassword_file users\n");
  const auto trust = [&](const std::string& name, const std::string& password_file) {
    scratch.write("etc/plant.toml", plant_with_broker(port, "user = \"line\"\npassword_file = \"" + password_file +
                                                                "\"\nca_file = \"" + name + ".pem\""));
  };
  scratch.write("etc/right", "a secret\r\n");
  scratch.write("etc/wrong", "a guess\n");
  trust("other", "right");
  const Station station(scratch, "--plant etc/plant.toml");
  CHECK(eventually([&] { return has(scratch.read("station.log"), "certificate verify failed"); }));
  trust("broker", "wrong");
  CHECK(eventually([&] { return has(scratch.read("station.log"), "not authorised"); }));
  CHECK(!has(scratch.read("broker.log"), "New client connected"));
  trust("broker", "right");
  CHECK(is_told(scratch, port + " --cafile etc/broker.pem -u line -P 'a secret'", "steelpost/status", "online"));

  scratch.write("bad.toml", plant_with_broker(port, "topic = \"hall/#\""));
  CHECK(has(scratch.run("steelpost serve --data other --listen 0 --plant bad.toml").err,
            "Nothing can be published under"));
}

}  // namespace
}  // namespace steelpost::test
