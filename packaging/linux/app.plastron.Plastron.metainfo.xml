<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>app.plastron.Plastron</id>
  <metadata_license>MIT</metadata_license>
  <project_license>MIT</project_license>
  <name>Plastron</name>
  <summary>Draw with a turtle, and learn to program</summary>
  <summary xml:lang="fr">Dessiner avec une tortue et apprendre à programmer</summary>
  <description>
    <p>
      Plastron draws a Turtle program as you type it. Point at a stroke to find its command, move a slider to change a
      number, and play the drawing back step by step. Pictures are exported to PNG, SVG, PDF and GIF.
    </p>
    <p xml:lang="fr">
      Plastron dessine un programme Turtle pendant que vous le tapez. Pointez un trait pour trouver sa commande,
      déplacez une réglette pour changer un nombre, et rejouez le dessin pas à pas. Les images s'exportent en PNG, SVG,
      PDF et GIF.
    </p>
    <p>It also runs four small scripting languages, with a debugger: Tourte, minilang, C-- and Neon.</p>
    <p xml:lang="fr">Il exécute aussi quatre petits langages de script, avec un débogueur : Tourte, minilang, C-- et Neon.</p>
  </description>
  <launchable type="desktop-id">plastron.desktop</launchable>
  <provides>
    <binary>plastron</binary>
    <mediatype>text/x-plastron-turtle</mediatype>
    <mediatype>text/x-plastron-tourte</mediatype>
    <mediatype>text/x-plastron-minilang</mediatype>
    <mediatype>text/x-plastron-cmm</mediatype>
    <mediatype>text/x-plastron-neon</mediatype>
  </provides>
  <languages>
    <lang>en</lang>
    <lang percentage="100">fr</lang>
  </languages>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="@VERSION@" date="@DATE@"/>
  </releases>
</component>
