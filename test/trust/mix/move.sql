-- A unit moves to a new extent. A reader that sees it go must also know where it went.
\set new random(1, 40)
SELECT attempt(format('CREATE #Class M%1$s UNDER Part; CREATE EXTENT OF M%1$s (units); INSERT INTO M%1$s (units) VALUES (1); UPDATE Part SET units = units - 1 WHERE oid = 101', :new::int), '42710');
