-- What has been told to the MES of each item. Triggers note that an item has changed, in the transaction that changes
-- it, so nothing can be made and not be owed.
CREATE TABLE returns (
  item_id INTEGER PRIMARY KEY REFERENCES items,
  changes INTEGER NOT NULL,  -- that no file has told yet
  started_ms INTEGER,
  confirmed INTEGER,  -- after a restore: so many pieces are taken as returned. Null once that has been told.
  told_imported INTEGER NOT NULL DEFAULT 0,
  told_started INTEGER NOT NULL DEFAULT 0,
  produced INTEGER NOT NULL DEFAULT 0,  -- the sum of its PieceCounts
  made INTEGER NOT NULL DEFAULT 0,      -- the item's, at the last file
  last_piece_id INTEGER NOT NULL DEFAULT 0
) STRICT;
CREATE INDEX returns_owed ON returns (item_id) WHERE changes > 0;

-- An item is imported once some of it is to be made: a repeat never is, and a bad item only when it is mended.
CREATE TRIGGER owe_imported AFTER INSERT ON items BEGIN
  INSERT INTO returns (item_id, changes) VALUES (new.id, new.wanted > 0 OR
    (new.kind IN ('cage', 'assembly') AND new.status IN ('ok', 'warning') AND NOT new.is_repeat));
END;
CREATE TRIGGER owe_imported_later AFTER UPDATE OF wanted ON items WHEN old.wanted = 0 AND new.wanted > 0 BEGIN
  UPDATE returns SET changes = changes + 1 WHERE item_id = new.id;
END;
CREATE TRIGGER owe_started AFTER UPDATE OF started ON items WHEN new.started > old.started BEGIN
  UPDATE returns SET changes = changes + 1, started_ms = unixepoch() * 1000 WHERE item_id = new.id;
END;
CREATE TRIGGER owe_made AFTER UPDATE OF made ON items WHEN new.made <> old.made BEGIN
  UPDATE returns SET changes = changes + 1 WHERE item_id = new.id;
END;

-- One row.
CREATE TABLE return_files (
  station TEXT NOT NULL,  -- tells this station's documents from another's
  number INTEGER NOT NULL,  -- of the last file
  suffix TEXT NOT NULL,     -- of the names since the last restore
  written INTEGER NOT NULL,
  last_file TEXT,
  restored INTEGER NOT NULL  -- 1 until the numbers have jumped
) STRICT;
INSERT INTO return_files VALUES (lower(hex(randomblob(6))), 0, '', 0, NULL, 0);

-- What was owed when the backup was taken went out a second later.
CREATE TRIGGER returns_restored AFTER INSERT ON facts WHEN new.name = 'restored' BEGIN
  UPDATE return_files SET restored = 1;
  UPDATE returns SET confirmed = (SELECT made FROM items WHERE id = item_id)
    WHERE changes > 0 AND produced < (SELECT made FROM items WHERE id = item_id);
END;

-- Running totals of all that came off a machine, scrap included.
CREATE TABLE totals (
  machine TEXT NOT NULL,
  simulated INTEGER NOT NULL,
  pieces INTEGER NOT NULL DEFAULT 0,
  weight_kg REAL NOT NULL DEFAULT 0,
  seconds REAL NOT NULL DEFAULT 0,
  scrap_pieces INTEGER NOT NULL DEFAULT 0,
  scrap_kg REAL NOT NULL DEFAULT 0,
  PRIMARY KEY (machine, simulated)
) STRICT, WITHOUT ROWID;

CREATE TRIGGER total_piece AFTER INSERT ON pieces BEGIN
  INSERT INTO totals
    SELECT new.machine, new.simulated, 1, weight_kg, new.seconds, new.scrap IS NOT NULL,
           (new.scrap IS NOT NULL) * weight_kg
    FROM items WHERE id = new.item_id
    ON CONFLICT DO UPDATE SET pieces = pieces + 1, weight_kg = weight_kg + excluded.weight_kg,
      seconds = seconds + excluded.seconds, scrap_pieces = scrap_pieces + excluded.scrap_pieces,
      scrap_kg = scrap_kg + excluded.scrap_kg;
END;
CREATE TRIGGER total_scrap AFTER UPDATE OF scrap ON pieces WHEN old.scrap IS NULL AND new.scrap IS NOT NULL BEGIN
  UPDATE totals SET scrap_pieces = scrap_pieces + 1,
      scrap_kg = scrap_kg + (SELECT weight_kg FROM items WHERE id = new.item_id)
    WHERE machine = new.machine AND simulated = new.simulated;
END;

-- For tracing and the shift report.
CREATE INDEX pieces_by_time ON pieces (made_ms);
CREATE INDEX steel_of_coil ON piece_steel (coil, piece_id);
