-- Units only move, and no reference dangles, whatever else is going on.
SELECT must_be(units, 200) FROM total;
SELECT must_be(row ->> 'sum', '200') FROM ontoql_json('SELECT sum(units) FROM Part') AS row;
SELECT must_be(n, 0) FROM ontoql('SELECT count(*) FROM Part WHERE maker > 0 AND maker NOT IN (SELECT oid FROM Maker)') AS q(n bigint);
SELECT must_be(n, 4) FROM ontoql('SELECT count(*) FROM Root WHERE oid BETWEEN 101 AND 104') AS q(n bigint);
