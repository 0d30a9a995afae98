-- Loading RDF documents, and exporting them again.
CREATE EXTENSION ontodb;

-- The format is detected. The result counts the triples that are new.
SELECT ontodb.load($$
    PREFIX : <http://example.org/books#>
    :dune a :Novel ; :title "Dune"@EN ; :pages 412.
$$);
SELECT ontodb.load($$<?xml version="1.0"?>
    <Novel xmlns="http://example.org/books#" xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
           rdf:about="#dune"><title xml:lang="fr">Dune</title></Novel>
$$, base => 'http://example.org/books');

-- Bytes may be in another encoding. The graph takes what the document puts in none.
SELECT ontodb.load(convert_to($$<?xml version="1.0" encoding="ISO-8859-1"?>
    <rdf:Description xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:b="http://example.org/books#"
                     rdf:about="http://example.org/books#dune" b:shelf="vitrine d'été"/>
$$, 'LATIN1'), graph => 'http://example.org/shop');

-- A document of any size can be sent as a large object.
SELECT lo_from_bytea(0, '<urn:a> <urn:b> ') AS document \gset
SELECT lo_put(:document, 16, '<urn:c> <urn:depot> .');
SELECT ontodb.load_large_object(:document), lo_unlink(:document);

-- A row is a line.
\pset format unaligned
\pset tuples_only on
SELECT ontodb.export('turtle');
SELECT line FROM ontodb.export('nquads') AS line ORDER BY line COLLATE "C";
SELECT ontodb.export('rdfxml', 'http://example.org/shop');
\pset format aligned
\pset tuples_only off

-- Nothing is fetched.
SELECT ontodb.load('<urn:books> <http://www.w3.org/2002/07/owl#imports> <urn:people> .');
SELECT ontodb.load('<!DOCTYPE a [<!ENTITY e SYSTEM "other.xml">]><a>&e;</a>');

-- An error names its line, and nothing is loaded.
SELECT ontodb.load(E'<urn:x> <urn:y> <urn:z> .\n<urn:x> dc:title "X" .');
SELECT ontodb.load(E'<urn:x> <urn:y> <urn:z> .\n<urn:x> <urn:y> 1 .', 'ntriples');
SELECT ontodb.load(E'<urn:x> <urn:y> <urn:z> ;\n<urn:y>');
SELECT ontodb.load('<urn:x> <urn:y> <urn:a\u0000b> .');
SELECT count(*) FROM ontodb.export('nquads') AS line WHERE line LIKE '<urn:x>%';

-- Bad arguments.
SELECT ontodb.load(NULL);
SELECT ontodb.load('', 'jsonld');
SELECT ontodb.load('', base => 'books');
SELECT ontodb.load('', graph => 'urn:a b');
SELECT ontodb.export('csv');
SELECT ontodb.export('turtle', 'urn:nowhere');

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
