import './style.css';

document.body.append('Welcome to the shop');
