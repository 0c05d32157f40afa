import './settle.js';
import './main.js';
