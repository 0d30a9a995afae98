# Prepared statements, views and cached plans follow another connection's definitions.
# A REPEATABLE READ transaction keeps its instances through them.

setup
{
    SET client_min_messages = warning;
    CREATE EXTENSION IF NOT EXISTS ontodb;
    SET ontodb.namespace = 'http://example.org/cached';
    SET ontodb.dedicated_extents = 0;
    SELECT count(*) AS defined FROM ontoql_json($$
        CREATE #Class Part (PROPERTIES (mass INT));
        CREATE #Class Nut UNDER Part;
        CREATE EXTENT OF Part (mass);
        CREATE EXTENT OF Nut ();
        INSERT INTO Part (oid, mass) VALUES (1, 10);
        INSERT INTO Nut (oid) VALUES (2) $$);
    CREATE VIEW parts AS SELECT ontoql($$ SELECT oid, mass FROM Part $$);
}

teardown { DROP EXTENSION ontodb CASCADE; }

session a
setup { SET ontodb.namespace = 'http://example.org/cached'; }
step a_bolt { SELECT count(*) FROM ontoql_json($$ CREATE #Class Bolt UNDER Part; CREATE EXTENT OF Bolt (mass); INSERT INTO Bolt (oid, mass) VALUES (3, 30) $$); }
step a_widen { SELECT count(*) FROM ontoql_json($$ ALTER EXTENT OF Nut ADD mass; UPDATE Nut SET mass = 20 $$); }
step a_drop { SELECT ontoql($$ DROP #Class Nut CASCADE $$); }
step a_write { SELECT ontoql($$ UPDATE ONLY(Part) SET mass = mass + 1 $$); }

session b
setup
{
    SET ontodb.namespace = 'http://example.org/cached';
    PREPARE total AS SELECT ontoql($$ SELECT count(*), sum(mass) FROM Part $$);
    PREPARE inlined AS
        SELECT (SELECT array_agg(ARRAY[oid, mass] ORDER BY oid) FROM parts) AS view,
               (SELECT sum(m) FROM ontoql($$ SELECT mass FROM Part $$) AS p(m bigint)) AS inlined;
}
step b_begin { BEGIN; }
step b_snapshot { BEGIN ISOLATION LEVEL REPEATABLE READ; }
step b_total { EXECUTE total; }
step b_view { EXECUTE inlined; }
step b_open { DECLARE rows CURSOR FOR SELECT ontoql($$ SELECT oid FROM Part ORDER BY oid $$); }
step b_fetch { FETCH ALL rows; }
step b_write { SELECT ontoql($$ UPDATE ONLY(Part) SET mass = mass + 1 $$); }
step b_end { COMMIT; }
teardown { DEALLOCATE ALL; }

permutation b_total b_view a_bolt b_total b_view a_widen b_total b_view a_drop b_total b_view
permutation b_begin b_total b_view a_bolt b_total b_view b_end
permutation b_snapshot b_total a_bolt a_widen b_total b_view b_end b_total
permutation b_snapshot b_total a_write b_write b_end
permutation b_begin b_open a_bolt b_fetch b_end
