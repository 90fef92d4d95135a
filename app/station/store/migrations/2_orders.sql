-- One delivery: a file, a folder, a scan or a typed bar.
CREATE TABLE orders (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  received_ms INTEGER NOT NULL,
  received_by TEXT NOT NULL
) STRICT;

CREATE TABLE items (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  order_id INTEGER NOT NULL REFERENCES orders,
  place INTEGER NOT NULL,  -- among the items that the order's files give
  kind TEXT NOT NULL,      -- this and the next seven as in the report
  ident TEXT NOT NULL,
  source TEXT NOT NULL,
  line INTEGER NOT NULL,
  order_no TEXT NOT NULL,
  element TEXT NOT NULL,
  grade TEXT NOT NULL,
  count INTEGER NOT NULL,
  mark TEXT NOT NULL,
  delivery TEXT NOT NULL,
  length_mm REAL NOT NULL,  -- of one piece
  weight_kg REAL NOT NULL,
  wanted INTEGER NOT NULL,  -- of `count`, those that the machines are to make for this row
  started INTEGER NOT NULL DEFAULT 0,  -- 1 once a machine has begun a piece
  made INTEGER NOT NULL DEFAULT 0      -- good pieces off its last machine; scrap lowers it
) STRICT;
CREATE INDEX items_of_order ON items (order_id, place);
