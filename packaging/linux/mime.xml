<?xml version="1.0" encoding="UTF-8"?>
<!-- The types have a prefix because text/turtle is RDF's. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-plastron-turtle">
    <comment>Turtle program</comment>
    <comment xml:lang="fr">programme Turtle</comment>
    <sub-class-of type="text/plain"/>
    <icon name="plastron"/>
    <glob pattern="*.turtle"/>
  </mime-type>
  <mime-type type="text/x-plastron-tourte">
    <comment>Tourte program</comment>
    <comment xml:lang="fr">programme Tourte</comment>
    <sub-class-of type="text/plain"/>
    <icon name="plastron"/>
    <glob pattern="*.tourte"/>
  </mime-type>
  <mime-type type="text/x-plastron-minilang">
    <comment>minilang program</comment>
    <comment xml:lang="fr">programme minilang</comment>
    <sub-class-of type="text/plain"/>
    <icon name="plastron"/>
    <glob pattern="*.mini"/>
  </mime-type>
  <mime-type type="text/x-plastron-cmm">
    <comment>C-- program</comment>
    <comment xml:lang="fr">programme C--</comment>
    <sub-class-of type="text/plain"/>
    <icon name="plastron"/>
    <glob pattern="*.cmm"/>
  </mime-type>
  <mime-type type="text/x-plastron-neon">
    <comment>Neon program</comment>
    <comment xml:lang="fr">programme Neon</comment>
    <sub-class-of type="text/plain"/>
    <icon name="plastron"/>
    <glob pattern="*.ne"/>
  </mime-type>
</mime-info>
